import { ServerError } from 'ember-larder/adapter/error';
import JSONAPIAdapter from 'ember-larder/adapter/json-api';
import RESTAdapter from 'ember-larder/adapter/rest';
import Model, { hasMany } from 'ember-larder/model';
import JSONAPISerializer from 'ember-larder/serializer/json-api';
import { module, test } from 'qunit';
import { rejection } from '../support/async';
import { ids } from '../support/documents';
import { respond } from '../support/server';
import { setupApp } from '../support/setup-app';
import { startTracker } from '../support/tracker';

const JSON_API = { 'adapter:application': JSONAPIAdapter, 'serializer:application': JSONAPISerializer };

module('responses as servers really send them', (hooks) => {
  setupApp(hooks);

  test('integer ids past 2^53 keep every digit', async (assert) => {
    const { store, server } = startTracker();
    server.on(
      'GET /tasks',
      respond(200, '[{"id":9007199254740992,"priority":1},{"id":9007199254740993,"priority":2}]'),
    );

    assert.deepEqual(ids(await store.query('task', {})), ['9007199254740992', '9007199254740993']);
  });

  test('an empty 200, 201, 202, 204 or 205 is a successful update', async (assert) => {
    const { server, load } = startTracker();
    const task = load('task', { id: 1 });
    for (const status of [200, 201, 202, 204, 205]) {
      server.on('PUT /tasks/1', respond(status));
      task.priority = status;
      await task.save();
      assert.deepEqual([task.priority, task.hasDirtyAttributes], [status, false]);
    }
  });

  test('204 is an empty list, or no record', async (assert) => {
    const { store, server } = startTracker();
    server.on('GET /tasks', respond(204));

    assert.deepEqual(ids(await store.query('task', { q: 'none' })), []);
    assert.strictEqual(await store.queryRecord('task', { q: 'none' }), null);
  });

  test('a create answered with only a Location header takes its id from there', async (assert) => {
    const { store, server } = startTracker();
    server.on('POST /tasks', respond(201, undefined, { location: '/tasks/77' }));

    const task = await store.createRecord('task', { title: 'Located' }).save();

    assert.deepEqual([task.id, task.isNew, task.title], ['77', false, 'Located']);
  });

  test('a declared legacy charset is honoured', async (assert) => {
    const { store, server } = startTracker();
    const latin1 = Uint8Array.from('{"id":1,"name":"Zoë"}', (character) => character.charCodeAt(0));
    server.on(
      'GET /users/1',
      new Response(latin1, { headers: { 'content-type': 'application/json; charset=ISO-8859-1' } }),
    );

    assert.strictEqual((await store.findRecord('user', '1')).name, 'Zoë');
  });

  test('an HTML page with status 200 is an error that names the request and the cause', async (assert) => {
    const { store, server } = startTracker();
    server.on('GET /tasks/1', respond(200, '<!doctype html><title>Sign in</title>', { 'content-type': 'text/html' }));

    const { message } = await rejection(store.findRecord('task', '1'));

    assert.true(message.includes('/tasks/1') && /html/i.test(message), message);
  });

  test('an HTML 502 is a ServerError with its status', async (assert) => {
    const { store, server } = startTracker();
    server.on('GET /tasks/1', respond(502, '<h1>Bad gateway</h1>', { 'content-type': 'text/html' }));

    const error = await rejection(store.findRecord('task', '1'));

    assert.true(error instanceof ServerError);
    assert.strictEqual(error.status, 502);
  });

  test('a document with one bad resource changes nothing', async (assert) => {
    const { store, server } = startTracker(JSON_API);
    const task = store.push({ data: { type: 'task', id: '1', attributes: { title: 'Before' } } });
    server.on('GET /tasks', { data: [{ type: 'tasks', id: '1', attributes: { title: 'After' } }, { type: 'tasks' }] });

    await rejection(store.query('task', {}));

    assert.strictEqual(task.title, 'Before');
    assert.deepEqual(ids(store.peekAll('task')), ['1']);
  });

  test('a payload type matches its model however it is spelled', async (assert) => {
    const { store, server } = startTracker({ ...JSON_API, 'model:disk-drive': class extends Model {} });
    for (const [id, type] of ['disk-drives', 'disk_drives', 'diskDrive', 'DiskDrives'].entries()) {
      server.on(`GET /disk-drives/${id}`, { data: { type, id: String(id) } });
      assert.strictEqual((await store.findRecord('disk-drive', id)).id, String(id), type);
    }
  });

  test('an equal date does not dirty a record', (assert) => {
    const { load } = startTracker();
    const task = load('task', { id: 1, dueAt: '2024-03-10T12:00:00Z' });

    task.dueAt = new Date('2024-03-10T12:00:00Z');

    assert.false(task.hasDirtyAttributes);
  });
});

module('data stays data', (hooks) => {
  setupApp(hooks);

  test('an id cannot leave its path segment', async (assert) => {
    const { store, server } = startTracker();

    await rejection(store.findRecord('task', '../admin?x=1#y'));
    await rejection(store.findRecord('task', '..'));

    assert.deepEqual(
      server.log,
      ['GET /tasks/..%2Fadmin%3Fx%3D1%23y'],
      'an id that is a dot segment is refused unsent',
    );
  });

  test('ids and keys named like Object members are ordinary', async (assert) => {
    const { store, server } = startTracker();
    const body = '[{"id":"__proto__","name":"A"},{"id":"constructor","name":"B","__proto__":{"polluted":true}}]';
    server.on('GET /users', respond(200, body));

    await store.query('user', {});

    assert.deepEqual(
      ['__proto__', 'constructor'].map((id) => store.peekRecord('user', id).name),
      ['A', 'B'],
    );
    assert.strictEqual({}.polluted, undefined);
  });

  test("the adapter's headers do not follow a link to another origin", async (assert) => {
    class Project extends Model {
      @hasMany('user', { async: true, inverse: null }) members;
    }
    const Adapter = RESTAdapter.extend({ headers: { authorization: 'Bearer secret' } });
    const { server, load } = startTracker({ 'model:project': Project, 'adapter:application': Adapter });
    server.on('GET https://elsewhere.example/members', [{ id: 1 }]);

    await load('project', { id: 1, links: { members: 'https://elsewhere.example/members' } }).members;

    assert.deepEqual(
      server.requests.map(({ headers }) => headers.authorization),
      [undefined],
    );
  });
});
