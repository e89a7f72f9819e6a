import assert from 'node:assert/strict';
import { test } from 'node:test';
import { attr, belongsTo, hasMany } from '../../../dist/core/index.js';
import { Draft } from '../../../dist/draft/index.js';
import { array, Fragment, fragmentArray } from '../../../dist/fragments/index.js';
import { observe } from '../../../dist/observe/index.js';
import { reply } from '../wire/serve.js';
import { ids, rejection, tracker } from '../wire/tracker.js';
import { collectGarbage, unhandled, watch } from './support/setup.js';

test('it hears of what it last read, through a relationship, until it is stopped', async (t) => {
  const { load } = await tracker(t);
  const [home, work] = [load('project', { id: 1, name: 'Home' }), load('project', { id: 2, name: 'Work' })];
  const task = load('task', { id: 1, title: 'Paint', project: 1 });
  const seen = [];
  const stop = observe(
    () => task.project.name,
    (name) => seen.push(name),
  );
  task.title = 'Paint twice';
  home.name = 'House';
  task.project = work;
  home.name = 'Flat';
  stop();
  work.name = 'Office';
  assert.deepEqual(seen, ['House', 'Work']);
});

test('a document and setProperties are each one batch, flags included', async (t) => {
  const { store } = await tracker(t);
  const push = (priority) =>
    store.push({ data: ['1', '2'].map((id) => ({ type: 'task', id, attributes: { priority } })) });
  const [first, second] = push(1);
  const seen = watch(t, () => `${first.priority} ${second.priority} ${first.done} ${first.hasChanges}`);
  push(2);
  push(2);
  first.setProperties({ priority: 3, done: true });
  assert.deepEqual(seen, ['2 2 undefined false', '3 2 true true']);
});

test("it follows a list's pages, and an update that shrinks and reorders it", async (t) => {
  const { store, server } = await tracker(t);
  server.on('GET /tasks', reply(200, [{ id: 1 }, { id: 2 }], { link: '</tasks?page=2>; rel="next"' }));
  server.on('GET /tasks?page=2', [{ id: 3 }]);
  const tasks = await store.query('task', {});
  const [content, status] = [watch(t, () => ids(tasks).join()), watch(t, () => [tasks.isUpdating, tasks.hasNextPage])];
  await tasks.loadNextPage();
  assert.deepEqual([status[0], status.at(-1)].flat(), [true, true, false, false]);
  server.on('GET /tasks', [{ id: 3 }, { id: 1 }]);
  await tasks.update();
  assert.deepEqual(content, ['1,2,3', '3,1']);
});

test("calling a list's method does not follow its status", async (t) => {
  const { store, server } = await tracker(t);
  server.on('GET /tasks', []);
  const tasks = await store.query('task', {});
  const seen = watch(t, () => tasks.update);
  await tasks.update();
  assert.deepEqual(seen, []);
});

test('it follows an async relationship through a failure and a reload', async (t) => {
  const { server, load } = await tracker(t);
  server.on('GET /users/7', reply(500), { id: 7, name: 'Ada' });
  const { members } = load('project', { id: 1, members: [7] });
  const seen = watch(t, () => `${members.isPending} ${members.reason?.status} ${members.length}`);
  await rejection(members);
  assert.deepEqual(seen, ['false 500 0']);
  await members.reload();
  assert.equal(seen.at(-1), 'false undefined 1');
});

test('it follows fragments, plain arrays and deep attributes', async (t) => {
  const order = { lines: fragmentArray('line'), tags: array('string'), notes: attr({ deep: true }) };
  const { load } = await tracker(t, { models: { order, line: Fragment.extend({ count: attr('number') }) } });
  const record = load('order', { id: 1, lines: [{ count: 1 }], tags: [], notes: { door: 'red' } });
  const { lines, tags, notes } = record;
  const seen = watch(t, () => `${lines.map(({ count }) => count)} ${tags.length} ${notes.door}`);
  lines[0].count = 2;
  lines.createFragment({ count: 5 });
  tags.push('gift');
  notes.door = 'blue';
  record.rollback();
  assert.deepEqual(seen, ['2 0 red', '2,5 0 red', '2,5 1 red', '2,5 1 blue', '1 0 red']);
});

test("it follows a draft, its conflicts and its copies' errors", async (t) => {
  const { store, server, load } = await tracker(t);
  server.on('PUT /tasks/1', reply(422, { errors: { title: ['is blank'] } }));
  const draft = new Draft(store);
  const copy = draft.edit(load('task', { id: 1, title: 'Paint' }));
  const seen = watch(t, () => `${draft.hasChanges} ${draft.conflicts.length} ${copy.errors.messages}`);
  copy.title = '';
  assert.deepEqual(seen, ['true 0 ']);
  await rejection(draft.save());
  assert.equal(seen.at(-1), 'true 0 is blank');
  load('task', { id: 1, title: 'Sweep' });
  assert.equal(seen.at(-1), 'true 1 is blank');
});

test('a live query that only an observer has goes on, and a stopped observer is freed', async (t) => {
  const { store, load } = await tracker(t);
  const task = load('task', { id: 1, done: false });
  const seen = watch(t, () => store.live('task', { where: { done: false } }).length);
  const stopped = new WeakRef(() => task.done);
  observe(stopped.deref(), assert.fail)();
  await collectGarbage();
  task.done = true;
  assert.deepEqual([seen, stopped.deref()], [[0], undefined]);
});

test('a listener or a read that throws stops no other, nor itself', async (t) => {
  const { load } = await tracker(t);
  const project = load('project', { id: 1, name: 'Home' });
  const task = load('task', { id: 1, project: 1 });
  t.after(
    observe(
      () => task.project,
      () => assert.fail('Listening'),
    ),
  );
  const names = watch(t, () => task.project.name);
  const reasons = await unhandled(() => {
    task.project = null;
    task.project = project;
  });
  assert.deepEqual(
    reasons.map(({ name }) => name),
    ['AssertionError', 'TypeError', 'AssertionError'],
  );
  assert.deepEqual(names, ['Home']);
});

test('a first read that throws observes nothing', async (t) => {
  const task = (await tracker(t)).load('task', { id: 1 });
  assert.throws(() => observe(() => task.title.length, assert.fail), TypeError);
  assert.throws(() => observe(() => task.title), /one that listens/);
  assert.deepEqual(await unhandled(() => (task.title = 'Paint')), []);
});

test('what a listener changes is heard after it, and one that never rests is reported', async (t) => {
  const task = (await tracker(t)).load('task', { id: 1, priority: 0 });
  const priorities = watch(t, () => task.priority);
  const stop = observe(
    () => task.priority,
    (priority) => (task.priority = priority + 1),
  );
  const [reason] = await unhandled(() => (task.priority = 1));
  stop();
  assert.match(reason.message, /keeps changing what it reads/);
  assert.deepEqual(priorities.slice(0, 3), [1, 2, 3]);
});

test('it hears of an unload, but not of the end of the store', async (t) => {
  const { store, load } = await tracker(t);
  const [task] = [load('task', { id: 1 }), load('task', { id: 2 })];
  const seen = watch(t, () => store.peekAll('task').length);
  task.unloadRecord();
  store.destroy();
  assert.deepEqual(seen, [1]);
});

test("an unloaded record's async hasMany is empty, for whatever had read it", async (t) => {
  const models = {
    team: { players: hasMany('player', { async: true, inverse: 'team' }) },
    player: { team: belongsTo('team', { async: true, inverse: 'players' }) },
  };
  const { load } = await tracker(t, { models });
  const team = load('team', { id: 1 });
  load('player', { id: 1, team: 1 });
  const seen = watch(t, () => team.players.length);
  team.unloadRecord();
  assert.deepEqual([seen, team.players.length], [[0], 0]);
});

test("a reference's ids follow a new record as it gets its own", async (t) => {
  const { store, server, load } = await tracker(t);
  server.on('POST /tasks', { id: 7 });
  const project = load('project', { id: 1, tasks: [] });
  const task = store.createRecord('task', { project });
  const seen = watch(t, () => project.hasMany('tasks').ids());
  await task.save();

  assert.deepEqual(seen, [['7']]);
});
