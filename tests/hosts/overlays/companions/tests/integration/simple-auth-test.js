import { service } from '@ember/service';
import { settled } from '@ember/test-helpers';
import { UnauthorizedError } from 'ember-larder/adapter/error';
import { authenticateSession, currentSession } from 'ember-simple-auth/test-support';
import ApplicationAdapter from 'my-app/adapters/application';
import { module, test } from 'qunit';
import { backend } from '../helpers/backend';
import { setupRecords } from '../helpers/setup-records';

class AuthenticatedAdapter extends ApplicationAdapter {
  @service session;

  get headers() {
    const { isAuthenticated, data } = this.session;
    return isAuthenticated ? { Authorization: `Bearer ${data.authenticated.access_token}` } : {};
  }

  handleResponse(status, ...rest) {
    if (status === 401 && this.session.isAuthenticated) this.session.invalidate();
    return super.handleResponse(status, ...rest);
  }
}

module('ember-simple-auth', function (hooks) {
  setupRecords(hooks);

  hooks.beforeEach(function () {
    this.owner.register('adapter:user', AuthenticatedAdapter);
  });

  test("requests carry the session's token", async function (assert) {
    await this.store.findRecord('user', 2);
    await authenticateSession({ access_token: 'abc' });
    await this.store.findSingular('user');

    const sent = (await backend.requests()).map(({ headers }) => headers.authorization);
    assert.deepEqual(sent, [undefined, 'Bearer abc']);
  });

  test('a 401 ends the session', async function (assert) {
    await authenticateSession({ access_token: 'expired' });
    await assert.rejects(this.store.findSingular('user'), UnauthorizedError);
    await settled();

    assert.false(currentSession().isAuthenticated);
  });
});
