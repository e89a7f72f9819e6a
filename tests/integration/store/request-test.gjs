import { service } from '@ember/service';
import { render, settled } from '@ember/test-helpers';
import { query } from 'ember-larder/legacy-compat/builders';
import Model, { belongsTo } from 'ember-larder/model';
import RequestManager from 'ember-larder/request';
import Fetch from 'ember-larder/request/fetch';
import { Await, getPromiseState, getRequestState } from 'ember-larder/request/state';
import Store from 'ember-larder/store';
import { module, test } from 'qunit';
import { idle, rejection } from '../support/async';
import { text } from '../support/dom';
import { setupApp } from '../support/setup-app';
import { startTracker } from '../support/tracker';

module('the request API', (hooks) => {
  setupApp(hooks);

  test('a service may extend RequestManager, and be the manager of the store', async (assert) => {
    class Manager extends RequestManager {
      @service('other-store') store;

      constructor(properties) {
        super(properties);
        const answer = ({ request }, next) => (request.op ? this.store.peekAll('task') : next(request));
        this.use([{ request: answer }, Fetch]);
      }
    }
    class OtherStore extends Store {
      @service('request-manager') requestManager;
    }
    const { owner, server } = startTracker({ 'service:request-manager': Manager, 'service:other-store': OtherStore });
    server.on('GET /stats', { open: 2 });
    const store = owner.lookup('service:other-store');
    const task = store.push({ data: { type: 'task', id: '1' } });

    assert.true((await store.query('task', {}))[0] === task);
    assert.deepEqual((await store.request({ url: '/stats' })).content, { open: 2 });
  });

  test('settled() waits for a request', async (assert) => {
    const slow = { request: () => new Promise((resolve) => setTimeout(resolve, 60, 'done')) };
    const state = getRequestState(new RequestManager().use([slow]).request({ url: '/' }));
    await settled();

    assert.strictEqual(state.value, 'done');
  });

  test('getRequestState follows a request', async (assert) => {
    const { store, server } = startTracker();
    const held = server.hold('GET /tasks');
    const future = store.request(query('task', {}));
    const state = getRequestState(future);
    const rendering = render(<template>{{if state.isLoading "loading" state.result.length}}</template>);
    await idle();
    assert.strictEqual(text(), 'loading');

    held.release([{ id: 1 }]);
    await rendering;
    assert.strictEqual(text(), '1');
    assert.true(getRequestState(future) === state);
  });

  test('it knows at once of one that has ended', async (assert) => {
    const future = new RequestManager().use([{ request: () => new Promise(() => {}) }]).request({ url: '/' });
    future.abort();
    const error = await rejection(future);
    const { isCancelled, isError, reason } = getRequestState(future);

    assert.deepEqual([isCancelled, isError, reason === error], [true, true, true]);
  });

  test('getPromiseState has the same state for the same promise, and takes nothing else', async (assert) => {
    const promise = Promise.resolve(0);
    assert.true(getPromiseState(promise).isPending);
    await promise;

    assert.deepEqual([getPromiseState(promise).isSuccess, getPromiseState(promise).result], [true, 0]);
    assert.throws(() => getPromiseState(undefined), /Only a promise has a state/);
  });

  test('<Await> follows an async belongsTo', async (assert) => {
    class Note extends Model {
      @belongsTo('user', { async: true, inverse: null }) author;
    }
    const { server, load } = startTracker({ 'model:note': Note });
    server.on('GET /users/7', { id: 7, name: 'Ada' });
    const note = load('note', { id: 1, author: 7 });
    await render(
      <template>
        <Await @promise={{note.author}}><:success as |user|>{{user.name}}</:success></Await>
      </template>,
    );
    assert.strictEqual(text(), 'Ada');

    note.author = load('user', { id: 8, name: 'Grace' });
    await idle();
    assert.strictEqual(text(), 'Grace');
  });

  for (const [ending, shown] of Object.entries({ resolve: 'got it', reject: 'failed with it' })) {
    test(`<Await> shows a block for a promise that is pending, and one after ${ending}`, async (assert) => {
      const { promise, [ending]: end } = Promise.withResolvers();
      await render(
        <template>
          <Await @promise={{promise}}>
            <:pending>waiting</:pending>
            <:success as |value|>got {{value}}</:success>
            <:error as |reason|>failed with {{reason}}</:error>
          </Await>
        </template>,
      );
      assert.strictEqual(text(), 'waiting');

      end('it');
      await idle();
      await settled();
      assert.strictEqual(text(), shown);
    });
  }
});
