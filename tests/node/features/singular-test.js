import assert from 'node:assert/strict';
import { test } from 'node:test';
import { attr } from '../../../dist/core/index.js';
import { reply } from '../wire/serve.js';
import { rejection, tracker } from '../wire/tracker.js';

test('queryRecord with the flag asks the singular path, and only buildURL sees the flag', async (t) => {
  const seen = [];
  const { store, server } = await tracker(t, {
    adapter: {
      buildURL(...args) {
        seen.push({ ...args[4] });
        return this._super(...args);
      },
    },
  });
  server.on('GET /user', { id: 7 });
  const me = await store.queryRecord('user', { singular: true, full: 1 });
  assert.deepEqual([seen, server.log], [[{ singular: true, full: 1 }], ['GET /user?full=1']]);
  assert.equal(store.peekRecord('user', 7), me);
});

test('a URL with no id is singular only for a record that is a singular resource', async (t) => {
  const { store, server, load } = await tracker(t);
  server.on('GET /user', { name: 'Ada' });
  const records = [store.createRecord('user'), load('user', { id: 1 }), await store.findSingular('user')];

  for (const requestType of ['findRecord', 'updateRecord', 'deleteRecord', 'findHasMany', 'findBelongsTo']) {
    const urlFor = (user) => store.adapterFor('user').buildURL('user', null, user._createSnapshot(), requestType);
    assert.deepEqual(
      records.map((user) => new URL(urlFor(user)).pathname),
      ['/users', '/users', '/user'],
      requestType,
    );
  }
});

test('findSingular asks once, until it is told to reload or its record goes', async (t) => {
  const { store, server } = await tracker(t);
  server.on('GET /user', reply(401), { id: 7 }, { id: 8 }, { id: 9 });
  await rejection(store.findSingular('user'));
  assert.equal(store.peekSingular('user'), null);

  const [me] = await Promise.all([store.findSingular('user'), store.findSingular('user')]);
  assert.deepEqual([await store.findSingular('user'), store.peekSingular('user'), server.log.length], [me, me, 2]);
  assert.equal((await store.findSingular('user', { reload: true, include: ['a', 'b'] })).id, '8');
  assert.equal(server.last.url, '/user?include=a%2Cb');
  store.unloadAll();
  assert.equal((await store.findSingular('user')).id, '9');
});

test('urlForSingular moves the read, and singular = true the writes as well', async (t) => {
  for (const [singular, path] of [
    [false, '/users/7'],
    [true, '/me'],
  ]) {
    const urlForSingular = function () {
      return `${this.buildURL()}/me`;
    };
    const { store, server } = await tracker(t, { adapter: { singular, urlForSingular } });
    const routes = ['GET /me', `PUT ${path}`, `GET ${path}`, `DELETE ${path}`, `POST ${singular ? path : '/users'}`];
    for (const route of routes) server.on(route, { id: 7 });

    const me = await store.findSingular('user');
    await me.save();
    await me.reload();
    await me.destroyRecord();
    await store.createRecord('user').save();
    assert.deepEqual(server.log, routes);
  }
});

test('a payload with no id is one stable record at the singular path', async (t) => {
  const { store, server } = await tracker(t, { models: { settings: { theme: attr('string') } } });
  server.on('GET /settings', { theme: 'dark' }, { theme: 'light' });
  server.on('PUT /settings', reply(204));

  const settings = await store.findSingular('settings');
  assert.deepEqual([settings.id, settings.isNew], [null, false]);
  assert.equal(await store.queryRecord('settings', { singular: true }), settings);
  await settings.save();
  assert.deepEqual([server.last.body, store.peekAll('settings').length], [{ theme: 'light' }, 1]);
});

test('a reload at the singular path that brings another record makes that the singular one', async (t) => {
  const { store, server } = await tracker(t, { adapters: { user: { singular: true } } });
  server.on('GET /user', { id: 1, name: 'Ada' }, { id: 2, name: 'Grace' });
  const first = await store.findSingular('user');
  await first.reload();
  assert.deepEqual([first.name, store.peekSingular('user').name], ['Ada', 'Grace']);
});
