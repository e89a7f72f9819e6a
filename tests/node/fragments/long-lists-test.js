// A long list is changed by splices, and finds its fragments through an index. It must show what a plain array would.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import fc from 'fast-check';
import { Draft } from '../../../dist/draft/index.js';
import { setupOrders } from './support/orders.js';

const lineJSON = ({ sku, count }) => ({ sku, count });
const saved = Array.from({ length: 12 }, (_, index) => ({ sku: `saved ${index}`, count: 0 }));

/** Each does the same to a list of fragments and to `plain`. `removed` has the pairs that have left them. */
const steps = {
  edit(list, plain, at, value) {
    list[at].count = plain[at].count = value % 2;
  },
  rollBack(list, plain, at) {
    if (!plain[at].sku.startsWith('saved')) return;
    list[at].rollbackAttributes();
    plain[at].count = 0;
  },
  create(list, plain, at, value) {
    plain.push({ sku: `new ${value}`, count: 0 });
    assert.equal(list.createFragment(lineJSON(plain.at(-1))), list.at(-1));
  },
  insert(list, plain, at, value) {
    for (const each of [list, plain]) each.splice(at, value % 2, { sku: `new ${value}`, count: 1 });
  },
  remove(list, plain, at, value, removed) {
    removed.push([list[at], ...plain.splice(at, 1)]);
    list.removeFragment(list[at]);
  },
  putBack(list, plain, at, value, removed) {
    const [fragment, line] = removed.pop() ?? [];
    if (fragment) assert.equal(list.push(fragment), plain.push(line));
  },
  addAgain: (list, plain, at) => list.push(list[at]),
  reverse: (list, plain) => [list, plain].forEach((each) => each.reverse()),
};

test('a long list, and its copy in a draft, show each edit of its members', async (t) => {
  const { store, load } = await setupOrders(t);
  const step = fc.tuple(fc.constantFrom(...Object.values(steps)), fc.nat(), fc.nat(9), fc.boolean());
  let id = 0;
  const property = fc.property(fc.array(step, { maxLength: 11, size: 'max' }), (run) => {
    const order = load({ id: ++id, lines: saved });
    const draft = new Draft(store);
    const copy = draft.edit(order);
    const [plain, removed] = [saved.map(lineJSON), []];
    const check = () => {
      for (const { lines } of [order, copy]) assert.deepEqual(Array.from(lines, lineJSON), plain);
      assert.equal(order.hasDirtyAttributes, JSON.stringify(plain) !== JSON.stringify(saved));
    };
    for (const [change, at, value, isRead] of run) {
      change(order.lines, plain, at % plain.length, value, removed);
      if (isRead) check();
    }
    check();
    assert.deepEqual(order.serialize().lines.map(lineJSON), plain);
    order.rollbackAttributes();
    assert.deepEqual(Array.from(order.lines, lineJSON), saved);
  });
  fc.assert(property, { numRuns: Number(process.env.LARDER_RUNS ?? 60), seed: Number(process.env.LARDER_SEED ?? 1) });
});
