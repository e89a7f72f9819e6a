import JSONAPIAdapter from 'ember-larder/adapter/json-api';
import Model, { attr } from 'ember-larder/model';
import JSONAPISerializer from 'ember-larder/serializer/json-api';
import { module, test } from 'qunit';
import { render, settled } from '@ember/test-helpers';
import { text } from '../support/dom';
import { setupApp, startApp } from '../support/setup-app';

class User extends Model {
  @attr('string') name;
}

const ada = { data: { type: 'users', id: '7', attributes: { name: 'Ada' } } };
const modules = (Adapter) => ({
  'model:user': User,
  'adapter:application': Adapter,
  'serializer:application': JSONAPISerializer,
});

module('singular resources through adapter hooks', (hooks) => {
  setupApp(hooks);

  test('buildURL and sortQueryParams overrides in a native class', async (assert) => {
    class Adapter extends JSONAPIAdapter {
      buildURL(type, id, snapshot, requestType, query) {
        return requestType === 'queryRecord' && query?.me ? '/me' : super.buildURL(...arguments);
      }
      sortQueryParams({ me, ...rest }) {
        return rest;
      }
    }
    const { store, server } = startApp(modules(Adapter));
    server.on('GET /me', ada);

    const user = await store.queryRecord('user', { me: true });

    assert.deepEqual(server.log, ['GET /me']);
    assert.strictEqual(store.peekRecord('user', '7'), user);
  });

  test('the same overrides written with .extend and _super', async (assert) => {
    const Adapter = JSONAPIAdapter.extend({
      buildURL(type, id, snapshot, requestType, query) {
        return query?.singular ? `/${type}` : this._super(...arguments);
      },
      sortQueryParams: ({ singular, ...rest }) => rest,
    });
    const { store, server } = startApp(modules(Adapter));
    server.on('GET /user', ada);
    server.on('GET /users/7', ada);

    await store.queryRecord('user', { singular: true });
    await store.findRecord('user', '7', { reload: true });

    assert.deepEqual(server.log, ['GET /user', 'GET /users/7']);
  });

  test('a rendered record follows a later response', async (assert) => {
    const { store, server } = startApp(modules(JSONAPIAdapter));
    server.on('GET /users', ada);
    const user = await store.queryRecord('user', { current: true });
    await render(<template>{{user.name}}</template>);
    assert.strictEqual(text(), 'Ada');

    server.on('GET /users', { data: { ...ada.data, attributes: { name: 'Grace' } } });
    await store.queryRecord('user', { current: true });
    await settled();

    assert.strictEqual(text(), 'Grace');
  });
});
