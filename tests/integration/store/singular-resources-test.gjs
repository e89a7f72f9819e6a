import JSONAPIAdapter from 'ember-larder/adapter/json-api';
import RESTAdapter from 'ember-larder/adapter/rest';
import Model, { attr } from 'ember-larder/model';
import JSONAPISerializer from 'ember-larder/serializer/json-api';
import { module, test } from 'qunit';
import { render, settled } from '@ember/test-helpers';
import { text } from '../support/dom';
import { respond } from '../support/server';
import { setupApp } from '../support/setup-app';
import { startTracker } from '../support/tracker';

class Profile extends Model {
  @attr('string') bio;
}

class SingularAdapter extends RESTAdapter {
  singular = true;
}

const PROFILE = { 'model:profile': Profile, 'adapter:profile': SingularAdapter };

module('store.find', (hooks) => {
  setupApp(hooks);

  test('finds by id under the plural of the model name', async (assert) => {
    const { store, server } = startTracker({ 'model:beta': Model.extend({ bio: attr('string') }) });
    server.on('GET /betas/3', { id: 3, bio: 'Third' });

    assert.strictEqual((await store.find('beta', 3)).bio, 'Third');
  });

  test('hands over to a model module that is not a Model but has its own find', async (assert) => {
    const { store, server } = startTracker({ 'model:quote': { find: async (id) => ({ text: `Quote ${id}` }) } });

    assert.deepEqual(await store.find('quote', '4'), { text: 'Quote 4' });
    assert.deepEqual(server.log, []);
  });
});

module('singular resources', (hooks) => {
  setupApp(hooks);

  test('{ singular: true } asks for the singular path and stays out of the query string', async (assert) => {
    class Adapter extends JSONAPIAdapter {
      namespace = 'api';
    }
    const { store, server } = startTracker({
      'adapter:application': Adapter,
      'serializer:application': JSONAPISerializer,
    });
    server.on('GET /api/user', { data: { type: 'users', id: '7', attributes: { name: 'Ada' } } });
    const query = Object.freeze({ singular: true, include: 'team' });

    const user = await store.queryRecord('user', query);

    assert.deepEqual(server.log, ['GET /api/user?include=team']);
    assert.strictEqual(store.peekRecord('user', '7'), user);
    assert.strictEqual(store.peekSingular('user'), user);
  });

  test('urlForSingular names another URL', async (assert) => {
    class Adapter extends RESTAdapter {
      host = 'https://api.example.test';
      namespace = 'v1';
      urlForSingular() {
        return `${this.buildURL()}/me`;
      }
    }
    const { store, server } = startTracker({ 'adapter:user': Adapter });
    server.on('GET https://api.example.test/v1/me', { id: 7, name: 'Ada' });

    assert.strictEqual((await store.findSingular('user')).name, 'Ada');
  });

  test('findSingular asks once, until told to reload', async (assert) => {
    const { store, server } = startTracker();
    server.on('GET /user', { id: 7, name: 'Ada' });
    assert.strictEqual(store.peekSingular('user'), null);

    const [first, second] = await Promise.all([store.findSingular('user'), store.findSingular('user')]);
    assert.strictEqual(first, second);
    assert.strictEqual(await store.findSingular('user'), first);
    assert.strictEqual(server.requests.length, 1);

    server.on('GET /user', { id: 8, name: 'Grace' });
    assert.strictEqual((await store.findSingular('user', { reload: true })).id, '8');
    assert.strictEqual(first.name, 'Ada', 'another id is another record');
  });

  test('a record with an id, of a model that is not always singular, saves to its own URL', async (assert) => {
    const { store, server } = startTracker();
    server.on('GET /user', { id: 7, name: 'Ada' });
    server.on('PUT /users/7', respond(204));

    await (await store.findSingular('user')).save();

    assert.deepEqual(server.log, ['GET /user', 'PUT /users/7']);
  });

  test('a resource with no id is one record, read, saved and deleted at the singular path', async (assert) => {
    const { store, server } = startTracker({ 'model:profile': Profile });
    server.on('GET /profile', { bio: 'Hello' });
    server.on('PUT /profile', ({ body }) => body);
    server.on('DELETE /profile', respond(204));

    const profile = await store.findSingular('profile');
    assert.deepEqual([profile.id, profile.isNew], [null, false]);
    assert.strictEqual(await profile.reload(), profile);
    profile.bio = 'Bye';
    await profile.save();
    await profile.destroyRecord();

    assert.deepEqual(server.log, ['GET /profile', 'GET /profile', 'PUT /profile', 'DELETE /profile']);
    assert.deepEqual(server.requests[2].body, { bio: 'Bye' });
    assert.strictEqual(store.peekSingular('profile'), null);
  });

  test('an adapter marked singular sends every write to the singular path', async (assert) => {
    const { store, server } = startTracker(PROFILE);
    server.on('POST /profile', { id: 3, bio: 'New' });
    server.on('PUT /profile', respond(204));

    const profile = await store.createRecord('profile', { bio: 'New' }).save();
    await profile.save();

    assert.deepEqual(server.log, ['POST /profile', 'PUT /profile']);
    assert.strictEqual(store.peekSingular('profile'), profile);
  });

  test('peekSingular in a template follows sign-in and sign-out', async (assert) => {
    const { store, server } = startTracker();
    const name = () => store.peekSingular('user')?.name ?? 'Guest';
    await render(<template>{{(name)}}</template>);
    server.on('GET /user', { id: 7, name: 'Ada' });

    await store.findSingular('user');
    await settled();
    assert.strictEqual(text(), 'Ada');

    store.unloadAll();
    await settled();
    assert.strictEqual(text(), 'Guest');
  });
});
