import assert from 'node:assert/strict';
import { test } from 'node:test';
import { setTimeout as sleep } from 'node:timers/promises';
import { Draft } from '../../../dist/draft/index.js';
import { Resource } from '../../../dist/resource/index.js';
import { reply } from '../wire/serve.js';
import { ids, tracker } from '../wire/tracker.js';
import { collectGarbage, rested, until, watch } from './support/setup.js';

async function setup(t) {
  const app = await tracker(t);
  app.server.on('GET /tasks', [{ id: 1, title: 'Paint' }]);
  app.server.on('GET /projects', [{ id: 1, name: 'Home' }]);
  app.server.on('PUT /tasks/1', { id: 1 });
  app.server.on('PUT /projects/1', { id: 1 });
  const resource = (run = ({ signal }) => app.store.query('task', {}, { signal }), options) => {
    const made = new Resource(run, options);
    t.after(made.destroy);
    return made;
  };
  const count = (line = 'GET /tasks') => app.server.log.filter((other) => other.startsWith(line)).length;
  return { ...app, resource, count, task: app.load('task', { id: 1 }), project: app.load('project', { id: 1 }) };
}

const stateOf = ({ value, error, isLoading, isUpdating }) => [value?.length, error?.status, isLoading, isUpdating];

test('it starts when it is read, and keeps its value through a failure', async (t) => {
  const { server, resource } = await setup(t);
  const tasks = resource();
  await sleep(5);
  assert.deepEqual(server.log, []);
  assert.deepEqual(stateOf(tasks), [undefined, undefined, true, true]);

  const [seen, errors] = [watch(t, () => stateOf(tasks)), watch(t, () => tasks.error?.status)];
  await rested(tasks);
  server.on('GET /tasks', reply(500), []);
  await tasks.reload();
  await tasks.reload();
  assert.deepEqual(seen, [
    [1, undefined, false, false],
    [1, undefined, false, true],
    [1, 500, false, false],
    [1, 500, false, true],
    [0, undefined, false, false],
  ]);
  assert.deepEqual(errors, [500, undefined]);
});

test('a function that throws at once fails it, and bad arguments are refused', async (t) => {
  const broken = (await setup(t)).resource(() => assert.fail('Broken'));
  await broken.reload();
  assert.equal(broken.error.message, 'Broken');
  assert.throws(() => new Resource(Promise.resolve()), /takes a function/);
  assert.throws(() => new Resource(() => {}, { every: '5s' }), /'every'/);
});

test('a late answer never wins, even from a function that ignores its signal', async (t) => {
  const runs = [];
  const slow = (await setup(t)).resource(({ signal }) => new Promise((resolve) => runs.push({ signal, resolve })));
  const reloads = [slow.reload(), slow.reload()];
  runs[1].resolve('new');
  await Promise.all(reloads);
  runs[0].resolve('old');
  await rested(slow);
  assert.deepEqual([slow.value, ...runs.map(({ signal }) => signal.aborted)], ['new', true, false]);
});

test('it follows a field that it read, even while a run is out', async (t) => {
  const { store, server, resource, project } = await setup(t);
  project.name = 'a';
  const held = server.hold('GET /tasks?q=a');
  const tasks = resource(({ signal }) => store.query('task', { q: project.name }, { signal }));
  tasks.reload();
  const { closed } = await held;
  project.name = 'b';
  await closed;
  await rested(tasks);
  assert.deepEqual([server.log, tasks.error], [['GET /tasks?q=a', 'GET /tasks?q=b'], null]);
});

test('the writes of one task cost one run, and an edit or another model none', async (t) => {
  const { store, resource, count, task, project } = await setup(t);
  const [tasks, projects] = [resource(), resource(() => store.query('project', {}))];
  await Promise.all([tasks.reload(), projects.reload()]);
  task.title = 'Sweep';
  await project.save();
  await Promise.all([rested(tasks), rested(projects)]);
  assert.deepEqual([count(), count('GET /projects')], [1, 2]);

  await task.save();
  store.invalidate('task');
  await rested(tasks);
  assert.deepEqual([count(), count('GET /projects')], [2, 2]);
});

test('a write while a run is out lets it end, and then has it run again', async (t) => {
  const { server, resource, count, task } = await setup(t);
  const held = server.hold('GET /tasks');
  const tasks = resource();
  tasks.reload();
  await task.save();
  const { answer } = await held;
  server.on('GET /tasks', [{ id: 2 }]);
  const seen = watch(t, () => tasks.value && ids(tasks.value));
  answer([{ id: 1 }]);
  await rested(tasks);
  assert.deepEqual([seen, count()], [[['1'], ['2']], 2]);
});

test('reads after an await count, with or without the signal', async (t) => {
  const { store, resource, count, task } = await setup(t);
  const total = resource(async () => {
    await store.query('project', {});
    await sleep(1);
    return (await store.query('task', {})).length;
  });
  await total.reload();
  await task.save();
  await rested(total);
  assert.equal(count(), 2);
});

test("a type's custom read goes stale by a write, and a draft's save is one", async (t) => {
  const { store, server, resource, count, task } = await setup(t);
  server.on('GET /tasks/stats', { open: 1 }, { open: 0 });
  const stats = resource(() => store.invoke('task', 'stats', { method: 'GET' }));
  await stats.reload();
  const draft = new Draft(store);
  draft.edit(task).done = true;
  await draft.save();
  await rested(stats);
  assert.deepEqual([stats.value, count()], [{ open: 0 }, 2]);
});

test('a find of one record goes stale by invalidate alone', async (t) => {
  const { store, server, resource, count, task } = await setup(t);
  server.on('GET /tasks/1', { id: 1 });
  const one = resource(() => store.findRecord('task', 1, { reload: true }));
  await one.reload();
  await task.save();
  await rested(one);
  assert.equal(count(), 1);
  store.invalidate();
  await rested(one);
  assert.equal(count(), 2);
});

for (const [name, runs, run] of [
  ['its own result', 1, ({ store }) => store.query('task', { known: store.peekRecord('task', 1).title })],
  ['its own update of a list', 1, ({ store }) => store.peekAll('task').update()],
  ['its own write', 1, async ({ store }) => (await store.query('task', {}))[0].save()],
  ['its own write beside its read', 1, ({ store, task }) => Promise.all([task.save(), store.query('task', {})])],
  [
    'a write that may be its own',
    2,
    async ({ store }) => {
      const [task] = await store.query('task', {});
      await sleep(5);
      await task.save();
    },
  ],
]) {
  test(`${name} does not keep it running`, async (t) => {
    const app = await setup(t);
    await rested(app.resource(() => run(app)));
    assert.equal(app.count(), runs);
  });
}

test('signing out aborts a run with no error, and starts none', async (t) => {
  const { store, server, resource, count } = await setup(t);
  const held = server.hold('GET /tasks/2');
  const one = resource(() => store.findRecord('task', 2));
  const reloading = one.reload();
  await held;
  store.unloadAll();
  await reloading;
  await rested(one);
  assert.deepEqual([one.error, count()], [null, 1]);
});

for (const ender of ['resource', 'store']) {
  test(`it polls with no overlap until its ${ender} is destroyed`, async (t) => {
    const { store, resource } = await setup(t);
    let [runs, out, most] = [0, 0, 0];
    const poll = async () => {
      runs++;
      most = Math.max(most, ++out);
      await store.query('task', {}).finally(() => out--);
    };
    const polling = resource(poll, { every: 1 });
    polling.reload();
    await until(() => runs > 3);
    ({ resource: polling, store })[ender].destroy();
    const before = runs;
    await sleep(20);
    await polling.reload();
    assert.deepEqual([runs, most, polling.isUpdating], [before, 1, false]);
  });
}

test('one that is dropped is freed, whatever it has read', async (t) => {
  const { store, resource, project } = await setup(t);
  // With no connection that outlives the request, and holds its callbacks.
  store.adapterFor('task').ajax = async () => [];
  const dropped = new WeakRef(new Resource(() => store.query('task', { q: project.name })));
  const kept = resource();
  await Promise.all([dropped.deref().reload(), kept.reload()]);
  await sleep(5);
  await collectGarbage();
  assert.equal(dropped.deref(), undefined);
  const before = kept.value;
  store.invalidate();
  await rested(kept);
  assert.notEqual(kept.value, before);
});
