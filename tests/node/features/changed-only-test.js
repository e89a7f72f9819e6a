import assert from 'node:assert/strict';
import { test } from 'node:test';
import * as larder from '../../../dist/core/index.js';
import { reply } from '../wire/serve.js';
import { tracker } from '../wire/tracker.js';

const { attr, EmbeddedRecordsMixin, JSONAPIAdapter, JSONAPISerializer, JSONSerializer, RESTSerializer } = larder;

async function editing(t, options = {}) {
  const { store, server } = await tracker(t, { ...options, serializer: { changedOnly: true, ...options.serializer } });
  server.on('PATCH /tasks/1', reply(204));
  const [project, user] = store.push({ data: ['project', 'user'].map((type) => ({ type, id: '5' })) });
  const relationships = { project: { data: { type: 'project', id: '5' } }, watchers: { data: [] } };
  const task = store.push({ data: { type: 'task', id: '1', attributes: { title: 'A', priority: 1 }, relationships } });
  return { store, server, task, project, user, sent: async () => (await task.save(), server.last.body) };
}

test('REST sends the fields that changed, by PATCH', async (t) => {
  const { task, user, sent } = await editing(t, { Serializer: RESTSerializer });
  task.setProperties({ title: 'A', priority: 0 });
  assert.deepEqual(await sent(), { task: { priority: 0 } });
  task.setProperties({ project: null, watchers: [user] });
  assert.deepEqual(await sent(), { task: { project: null, watchers: ['5'] } });
  task.watchers.pop();
  assert.deepEqual(await sent(), { task: { watchers: [] } });
  assert.deepEqual(await sent(), { task: {} });
});

test('JSON:API sends the fields that changed, with the type and id', async (t) => {
  const { task, project, user, sent } = await editing(t, { Adapter: JSONAPIAdapter, Serializer: JSONAPISerializer });
  task.title = null;
  assert.deepEqual(await sent(), { data: { type: 'tasks', id: '1', attributes: { title: null } } });
  project.tasks.pop();
  task.watchers.push(user);
  assert.deepEqual((await sent()).data, {
    type: 'tasks',
    id: '1',
    relationships: { project: { data: null }, watchers: { data: [{ type: 'users', id: '5' }] } },
  });
});

test('a create and serialize() still give every field', async (t) => {
  const { store, server, task } = await editing(t);
  server.on('POST /tasks', { id: 2 });
  await store.createRecord('task', { title: 'B' }).save();
  assert.deepEqual(server.last.body, { title: 'B', priority: null, done: false, dueAt: null, project: null });
  assert.equal(task.serialize().title, 'A');
});

test('a queued save sends what the one before it did not get through', async (t) => {
  const { server, task } = await editing(t);
  server.on('PATCH /tasks/1', reply(500), reply(204));
  const saves = [{ title: 'B' }, { priority: 2 }, { title: 'A' }].map(
    (edit) => (task.setProperties(edit), task.save()),
  );
  await Promise.allSettled(saves);
  assert.deepEqual(
    server.requests.map(({ body }) => body),
    [{ title: 'B' }, { title: 'B', priority: 2 }, { title: 'A' }],
  );
});

test("the app's keys and hooks apply", async (t) => {
  const serializer = {
    attrs: { title: 'label', done: { serialize: false } },
    keyForAttribute: (name) => name.toUpperCase(),
    serialize(snapshot, options) {
      return { ...this._super(snapshot, options), stamp: 1 };
    },
  };
  const { task, sent } = await editing(t, { serializer });
  task.setProperties({ title: 'B', priority: 2, done: true });
  assert.deepEqual(await sent(), { label: 'B', PRIORITY: 2, stamp: 1 });
});

test('of several embedded relationships, those with a changed record are sent, whole', async (t) => {
  const { task, user, sent } = await editing(t, {
    Serializer: JSONSerializer.extend(EmbeddedRecordsMixin),
    serializer: { attrs: { watchers: { embedded: 'always' }, project: { embedded: 'always' } } },
  });
  task.watchers.push(user);
  await sent();
  user.name = 'Zed';
  assert.deepEqual(await sent(), { watchers: [{ id: '5', name: 'Zed' }] });
  assert.deepEqual([await sent(), user.hasChanges], [{}, false]);
});

test('a nested, changed-only, singular model with a deep attribute', async (t) => {
  const { store, server } = await tracker(t, {
    models: { settings: { theme: attr('string'), alerts: attr({ deep: true }) } },
    Serializer: RESTSerializer,
    serializer: { changedOnly: true },
    adapter: {
      path: 'projects/:project/settings',
      singular: true,
      buildURL(...args) {
        return `${this._super(...args)}.json`;
      },
    },
  });
  const url = (project) => `/projects/${project}/settings.json`;
  for (const id of [1, 2]) server.on(`GET ${url(id)}`, { settings: { theme: `t${id}`, alerts: { days: [1] } } });
  server.on(`PATCH ${url(1)}`, reply(204));
  server.on('POST /projects/1/settings/reset.json', { settings: { theme: 'plain' } });
  server.on(`DELETE ${url(1)}`, reply(204));
  const under = (project) => ({ adapterOptions: { project } });

  const one = await store.findSingular('settings', under(1));
  const two = await store.findSingular('settings', under(2));
  one.alerts.days.push(5);
  await one.save();
  assert.deepEqual([server.last.body, one.hasChanges], [{ settings: { alerts: { days: [1, 5] } } }, false]);

  assert.equal(await store.invoke(one, 'reset', { returns: 'record' }), one);
  assert.deepEqual([one.theme, two.theme], ['plain', 't2']);
  await one.reload();
  assert.deepEqual([one.theme, [...one.alerts.days]], ['t1', [1]]);
  await one.destroyRecord();
  assert.deepEqual([store.peekSingular('settings', under(1)), store.peekSingular('settings', under(2))], [null, two]);
});
