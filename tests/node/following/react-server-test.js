import assert from 'node:assert/strict';
import { text } from 'node:stream/consumers';
import { test } from 'node:test';
import { createElement, Suspense, use } from 'react';
import { renderToString } from 'react-dom/server';
import { prerender } from 'react-dom/static';
import { attr, belongsTo } from '../../../dist/core/index.js';
import { useResource, useTracked } from '../../../dist/react/index.js';
import { tracker } from '../wire/tracker.js';

const models = {
  order: { payment: belongsTo('payment', { async: true, inverse: null }) },
  payment: { status: attr('string'), value: attr('number') },
};

/** The text of a component, once all that it waits for has come, and what it threw. */
async function rendered(Component) {
  const errors = [];
  const page = createElement('p', null, createElement(Suspense, { fallback: 'Loading' }, createElement(Component)));
  const { prelude } = await prerender(page, { onError: (error) => void errors.push(error.status ?? error) });
  return [(await text(prelude)).replace(/<[^>]*>/g, ''), ...errors];
}

test('the hooks render on a server, where a resource does not run', async (t) => {
  const { load } = await tracker(t);
  const task = load('task', { id: 1, title: 'Paint' });
  function Row() {
    const { isLoading } = useResource(assert.fail, []);
    return `${useTracked(() => task.title, [])} ${isLoading}`;
  }
  assert.equal(renderToString(createElement(Row)), 'Paint true');
});

for (const status of ['pending', 'fulfilled', 'rejected', null]) {
  test(`use() gives an async belongsTo's record whose own status is ${status}, and leaves it alone`, async (t) => {
    const { server, load } = await tracker(t, { models });
    server.on('GET /payments/7', { id: 7, status, value: 12 });
    const order = load('order', { id: 1, payment: 7 });
    const Payment = () => `${use(order.payment).value} ${order.payment.status} ${order.payment.value}`;

    assert.deepEqual(await rendered(Payment), [`12 ${status} 12`]);
    assert.deepEqual(await rendered(Payment), [`12 ${status} 12`]);
    const payment = await order.payment;
    assert.deepEqual([payment.hasChanges, Object.keys(payment)], [false, []]);
  });
}

test('use() gives null for an empty belongsTo, and throws a failure until it is reloaded', async (t) => {
  const { server, load } = await tracker(t, { models });
  const order = load('order', { id: 1, payment: null });
  assert.deepEqual(await rendered(() => String(use(order.payment))), ['null']);

  const project = load('project', { id: 1, members: [7] });
  const Members = () => use(project.members).map(({ name }) => name);
  assert.deepEqual(await rendered(Members), ['Loading', 404]);
  server.on('GET /users/7', { id: 7, name: 'Ada' });
  await project.members.reload();
  assert.deepEqual(await rendered(Members), ['Ada']);
});

test("the app still reads the record's own status through a relationship that it awaits", async (t) => {
  const { load } = await tracker(t, { models });
  load('payment', { id: 7, status: 'paid' });
  const order = load('order', { id: 1, payment: 7 });
  const { payment } = order;
  payment.then(() => {});
  assert.equal(payment.status, 'paid');
  const all = Promise.all([payment]);
  assert.equal(order.payment.status, 'paid');
  await all;
  assert.equal(payment.status, 'paid');
});
