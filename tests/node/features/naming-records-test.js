// The ways to name a record other than by its type and id.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { hasMany, JSONAPISerializer } from '../../../dist/core/index.js';

import { tracker } from '../wire/tracker.js';

test("a new record's identifier finds it, and a payload with its lid gives it its id", async (t) => {
  const { store, server } = await tracker(t, { Serializer: JSONAPISerializer });
  const task = store.createRecord('task');
  const { identifier, isNew } = task._createSnapshot();
  assert.deepEqual([identifier.id, isNew], [null, true]);
  assert.equal(store.peekRecord(identifier), task);
  assert.equal(await store.findRecord({ lid: identifier.lid }), task);

  store.pushPayload({ data: { type: 'tasks', id: '5', lid: identifier.lid } });
  assert.deepEqual([task.id, identifier.id, store.peekAll('task').length, server.requests.length], ['5', '5', 1, 0]);

  task.unloadRecord();
  assert.equal(store.peekRecord({ type: 'task', lid: identifier.lid }), null);
});

test('a record that was found by an alias is known by it, until the store is emptied', async (t) => {
  const { store, server, load } = await tracker(t);
  server.on('GET /users/me', { id: 1 });
  const me = await store.findRecord('user', 'me');
  assert.equal(store.peekRecord('user', 'me'), me);
  assert.equal(await store.findRecord('user', 'me', { backgroundReload: false }), me);
  assert.equal(server.requests.length, 1);

  store.unloadAll();
  load('user', { id: 1 });
  assert.equal(store.peekRecord('user', 'me'), null);
});

test('preloaded fields show while the find is out, and go if it fails', async (t) => {
  const { store, server, load } = await tracker(t);
  const project = load('project', { id: 7 });
  const find = async (id, body) => {
    const arriving = server.hold(`GET /tasks/${id}`);
    const finding = store.findRecord('task', id, { preload: { title: 'Guess', project } });
    const { answer } = await arriving;
    const task = store.peekRecord('task', id);
    assert.deepEqual([task.title, task.project, task.isLoading], ['Guess', project, true]);
    answer(body);
    await finding.catch(() => {});
    return task;
  };

  const found = await find(1, { id: 1, title: 'Paint' });
  assert.deepEqual([found.title, found.project, found.isLoading], ['Paint', project, false]);
  await find(2, []);
  assert.deepEqual(store.peekAll('task').slice(), [found]);
});

test('a preload outlives no failed find, and replaces nothing that the server has said', async (t) => {
  const { store, load } = await tracker(t);
  const preload = { title: 'Guess' };
  const known = load('task', { id: 1, title: 'Paint' });
  const finds = [
    store.findRecord('task', 1, { preload, reload: true }),
    store.findRecord('task', 2, { preload }),
    store.findRecord('task', 2),
  ];
  await Promise.allSettled(finds);

  assert.deepEqual([known.title, store.peekRecord('task', 2)], ['Paint', null]);
});

test('a preload fills in what is unknown of a loaded record, with no request', async (t) => {
  const { store, server, load } = await tracker(t);
  const task = load('task', { id: 1, title: 'Paint' });
  await store.findRecord('task', 1, { preload: { title: 'Guess', priority: 3 }, backgroundReload: false });

  assert.deepEqual([task.title, task.priority, task.isLoading, task.hasChanges], ['Paint', 3, false, false]);
  assert.deepEqual(server.log, []);
});

test('a name with no model has no records', async (t) => {
  const { store } = await tracker(t);
  store.unloadAll('retired');
  assert.deepEqual([store.peekAll('retired').length, store.peekRecord('retired', 1)], [0, null]);
  await assert.rejects(store.findAll('retired'), /No model was found for 'retired'/);
});

test('schema.fields describes a model, and cannot change it', async (t) => {
  const { store } = await tracker(t);
  store.schema.fields({ type: 'task' }).clear();
  const fields = store.schema.fields({ type: 'task' });
  assert.deepEqual([fields.get('title').type, fields.get('project').kind], ['string', 'belongsTo']);
});

test('a wrong inverse on the far side is warned of, and the near side loads', async (t) => {
  const models = {
    recipe: { spices: hasMany('spice', { inverse: 'recipes' }) },
    spice: { recipes: hasMany('recipe', { inverse: 'seasonings' }) },
  };
  const { load, warnings } = await tracker(t, { models });

  assert.deepEqual(
    load('recipe', { id: 1, spices: [2] })
      .hasMany('spices')
      .ids(),
    ['2'],
  );
  assert.match(warnings()[0], /spice\.recipes has the inverse 'seasonings'/);
});

test("a reference made from a new record's identifier follows it when it is saved", async (t) => {
  const { store, server } = await tracker(t);
  const task = store.createRecord('task');
  const reference = store.getReference(task._createSnapshot().identifier);
  assert.equal(reference.id(), null);
  assert.equal(reference.value(), task);

  server.on('POST /tasks', { id: 8 });
  server.on('GET /tasks/8', { id: 8, title: 'Sweep' });
  await task.save();
  assert.equal(await reference.reload(), task);
  assert.deepEqual([reference.id(), task.title], ['8', 'Sweep']);
});
