import assert from 'node:assert/strict';
import { test } from 'node:test';
import { computed, effectScope, isProxy, reactive, ref, watch } from 'vue';
import { attr, belongsTo } from '../../../dist/core/index.js';
import { Draft } from '../../../dist/draft/index.js';
import { Resource } from '../../../dist/resource/index.js';
import { tracker } from '../wire/tracker.js';
import { collectGarbage } from './support/setup.js';

/** What a synchronous watcher of `read` has been given. */
function watchNow(t, read) {
  const seen = [];
  const scope = effectScope();
  scope.run(() => watch(read, (value) => seen.push(value), { flush: 'sync' }));
  t.after(() => scope.stop());
  return seen;
}

test('Vue wraps none of our objects, even without the import', async (t) => {
  const note = { tags: attr({ deep: true }), author: belongsTo('user', { async: true, inverse: null }) };
  const { store, load } = await tracker(t, { models: { note } });
  load('user', { id: 1 });
  const [signed, unsigned] = [load('note', { id: 1, tags: ['a'], author: 1 }), load('note', { id: 2, author: null })];
  const project = load('project', { id: 1, members: [1] });
  const ours = [
    ...[store, signed, signed.errors, signed.tags, signed.author, unsigned.author, signed.belongsTo('author')],
    ...[project.tasks, project.members, store.peekAll('note'), store.live('note')],
    ...[new Draft(store), new Resource(() => {})],
  ];
  for (const [index, object] of ours.entries()) {
    assert.ok(ref(object).value === object && !isProxy(reactive({ object }).object), `Item ${index}`);
  }
});

test('with the import', async (t) => {
  await import('../../../dist/vue/index.js');

  await t.test('a computed follows the field that it read, and no other', async (t) => {
    const task = (await tracker(t)).load('task', { id: 1, title: 'a' });
    let runs = 0;
    const shout = computed(() => `${task.title.toUpperCase()}${++runs}`);
    assert.equal(shout.value, 'A1');
    task.done = true;
    assert.equal(shout.value, 'A1');
    task.title = 'b';
    assert.equal(shout.value, 'B2');
  });

  await t.test('a synchronous watcher never sees half a batch', async (t) => {
    const task = (await tracker(t)).load('task', { id: 1, title: 'a', priority: 1 });
    const seen = watchNow(t, () => `${task.title}${task.priority}`);
    task.setProperties({ title: 'b', priority: 2 });
    assert.deepEqual(seen, ['b2']);
  });

  await t.test('a live query that only a watcher has goes on', async (t) => {
    const { store, load } = await tracker(t);
    const seen = watchNow(t, () => store.live('task').length);
    await collectGarbage();
    load('task', { id: 1 });
    assert.deepEqual(seen, [1]);
  });
});
