import assert from 'node:assert/strict';
import { test } from 'node:test';
import { attr, Model, Store } from '../../../dist/core/index.js';

const note = (id) => ({ type: 'note', id: String(id), attributes: { text: `Note ${id}` } });

/** A store whose notes, which have no record until they are read, call `onInit` as they get one. */
function storeWith(count, onInit) {
  class Note extends Model.extend({ text: attr() }) {
    init() {
      onInit(this);
    }
  }
  const store = new Store({ models: { note: Note } });
  store.push({ data: [], included: Array.from({ length: count }, (_, index) => note(index + 1)) });
  return store;
}

const idsIn = (list) => list.map(({ id }) => id);

test("a record's init may read the list that is making it", () => {
  const seen = [];
  const store = storeWith(3, (record) => seen.push(record.store.peekAll('note').length));
  assert.deepEqual(idsIn(store.peekAll('note')), ['1', '2', '3']);
  assert.deepEqual(seen, [3, 3, 3]);
});

test("a record's init may change that list", () => {
  const store = storeWith(2, (record) => record.id === '1' && record.store.push({ data: note(3) }));
  assert.deepEqual(idsIn(store.peekAll('note')), ['1', '2', '3']);
});

for (const [kind, listOf] of Object.entries({
  peekAll: (store) => store.peekAll('note'),
  live: (store) => store.live('note'),
})) {
  test(`each record's init may read the whole of a long ${kind} list`, () => {
    const seen = new Map();
    const store = storeWith(5000, (record) => seen.set(record, list.indexOf(record)));
    const list = listOf(store);
    assert.equal(list.slice().length, 5000);
    assert.equal(seen.size, 5000);
    assert.ok([...seen].every(([{ id }, index]) => Number(id) === index + 1));
  });
}
