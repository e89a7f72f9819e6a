import assert from 'node:assert/strict';
import { test } from 'node:test';
import { setImmediate } from 'node:timers/promises';
import { setFlagsFromString } from 'node:v8';
import { runInNewContext } from 'node:vm';
import { AbortError, attr, belongsTo, Model, Store } from '../../../dist/core/index.js';
import { Draft } from '../../../dist/draft/index.js';
import { Fragment, fragmentArray } from '../../../dist/fragments/index.js';
import { rejection, tracker } from '../wire/tracker.js';

setFlagsFromString('--expose-gc');
const collectGarbage = runInNewContext('gc');

/** How many of the objects that `make` returns are still held once it has returned. */
async function survivors(make) {
  const references = await (async () => (await make()).map((object) => new WeakRef(object)))();
  assert.notEqual(references.length, 0);
  for (let round = 0; round < 3; round++) {
    // A WeakRef holds its object until the end of the turn.
    await setImmediate();
    collectGarbage();
  }
  return references.filter((reference) => reference.deref()).length;
}

test('the store holds a loaded record', async (t) => {
  const { load } = await tracker(t);
  assert.equal(await survivors(() => [load('task', { id: 1 })]), 1);
});

test('the result of a query is freed when the app drops it', async (t) => {
  const { store, server } = await tracker(t);
  server.on('GET /tasks', [{ id: 1 }]);
  assert.equal(await survivors(async () => [await store.query('task', {}), await store.query('task', {})]), 0);
});

test('a live query is freed when the app drops it, and one that it holds goes on', async (t) => {
  const { store, load } = await tracker(t);
  load('task', { id: 1, priority: 2 });
  const live = () => store.live('task', { sortBy: 'priority' });
  const held = live();

  assert.equal(await survivors(() => [live(), live()].filter((list) => list.length)), 0);
  load('task', { id: 2, priority: 1 });
  assert.deepEqual(
    held.map(({ id }) => id),
    ['2', '1'],
  );
});

test('an unloaded record is freed, though lists and relationships held it', async (t) => {
  const { store, load } = await tracker(t);
  const project = load('project', { id: 1, members: [7] });
  const lists = [project.tasks, store.peekAll('task'), store.peekAll('user'), store.live('task')];
  const lengths = () => lists.map((list) => list.slice().length);

  const left = await survivors(() => {
    const records = [load('task', { id: 1, project: 1, watchers: [7] }), load('user', { id: 7 })];
    assert.deepEqual(lengths(), [1, 1, 1, 1]);
    for (const record of records) record.unloadRecord();
    assert.deepEqual(lengths(), [0, 0, 0, 0]);
    return records;
  });
  assert.equal(left, 0);
});

test('a draft is freed with its copies when the app drops it, and a copy that it holds goes on', async (t) => {
  const { store, server, load } = await tracker(t);
  server.on('POST /tasks', { id: 1 });
  const project = load('project', { id: 1, name: 'Home' });
  const held = new Draft(store).edit(project);

  const left = await survivors(async () => {
    const draft = new Draft(store);
    const task = draft.createRecord('task', { project });
    await draft.save();
    return [draft, task, ...task.store.peekAll('project')];
  });
  assert.equal(left, 0);
  project.name = 'House';
  assert.deepEqual([held.name, held.tasks.length], ['House', 1]);
});

test('a draft that is kept frees its copies of records that have gone', async (t) => {
  const { store, load } = await tracker(t);
  const draft = new Draft(store);
  const project = draft.edit(load('project', { id: 1, name: 'Home' }));
  project.name = 'House';

  const left = await survivors(() => {
    const tasks = [1, 2].map((id) => load('task', { id, project: 1 }));
    const copies = [...project.tasks];
    store.pushDeletion('task', 1);
    tasks[1].unloadRecord();
    assert.equal(project.tasks.length, 0);
    return [...tasks, ...copies];
  });
  assert.deepEqual([left, draft.hasChanges], [0, true]);
});

test('a removed fragment is freed, though the record that it named lives on', async (t) => {
  const line = Fragment.extend({ user: belongsTo('user', { async: false, inverse: null }) });
  const { load } = await tracker(t, { models: { line, order: { lines: fragmentArray('line') } } });
  const user = load('user', { id: 1 });
  const { lines } = load('order', { id: 1, lines: [] });

  const left = await survivors(() => {
    const added = lines.createFragment({ user });
    lines.removeFragment(added);
    assert.equal(lines.length, 0);
    return [added];
  });
  assert.deepEqual([left, user.isLoaded], [0, true]);
});

test('destroying a store cancels its reads', async (t) => {
  const { store, server } = await tracker(t);
  const arriving = server.hold('GET /tasks/1');
  const failure = rejection(store.findRecord('task', 1));
  const { closed } = await arriving;
  store.destroy();

  await closed;
  assert.ok((await failure) instanceof AbortError);
});

test('a destroyed store is freed with its records, while their class lives on', async () => {
  const models = { note: Model.extend({ text: attr() }) };
  const left = await survivors(() => {
    const store = new Store({ models });
    const note = store.push({ data: { type: 'note', id: '1', attributes: { text: 'A' } } });
    store.subscribe(() => {});
    note.text = 'B';
    store.destroy();
    return [store, note];
  });
  assert.equal(left, 0);
  assert.equal(models.note.modelName, 'note');
});

test('two stores of the same models share no state', () => {
  const models = { note: Model.extend({ text: attr() }) };
  const stores = [new Store({ models }), new Store({ models })];
  const [first, second] = stores.map((store) =>
    store.push({ data: { type: 'note', id: '1', attributes: { text: 'A' } } }),
  );
  const heard = [];
  stores[1].subscribe((records) => heard.push(...records));

  first.text = 'B';
  stores[0].unloadAll();
  assert.deepEqual([second.text, second.isLoaded, stores[1].peekAll('note').length, heard], ['A', true, 1, []]);
});
