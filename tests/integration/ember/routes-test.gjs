import { LinkTo } from '@ember/routing';
import Route from '@ember/routing/route';
import Service, { service } from '@ember/service';
import { click, currentURL, visit } from '@ember/test-helpers';
import { module, test } from 'qunit';
import { rejection } from '../support/async';
import { texts } from '../support/dom';
import { currentModel, magazine, startMagazine } from '../support/magazine';
import { setupApp } from '../support/setup-app';

module('routes', (hooks) => {
  setupApp(hooks, magazine);

  test('a route with no file has the store, and loads the model that its segment names', async (assert) => {
    const { owner, store } = startMagazine();

    await visit('/posts/7');

    assert.true(owner.lookup('route:post').store === store);
    assert.true(currentModel() === store.peekRecord('blog-post', '7'));
  });

  test('it copes with the `RouteInfo#find` of Ember 4.3 to 4.7, which passes `undefined`', async (assert) => {
    const { owner } = startMagazine();
    await visit('/posts/7');
    const infos = [undefined, { name: 'post', paramNames: ['blog_post_id'] }];
    const transition = { to: { find: (predicate) => infos.find(predicate) } };

    assert.true((await owner.lookup('route:post').model({ blog_post_id: '7' }, transition)) === currentModel());
  });

  test('nested routes each load their own, and links serialize a record', async (assert) => {
    const { server } = startMagazine({
      'template:author': <template>
        <h1>{{@model.name}}</h1>{{outlet}}
      </template>,
      'template:author.post': <template>
        <LinkTo @route="post" @model={{@model}}>{{@model.title}}</LinkTo>
      </template>,
    });

    await visit('/authors/2/posts/7');
    assert.deepEqual(texts('h1, a'), ['Ada', 'Seventh']);

    await click('a');
    assert.strictEqual(currentURL(), '/posts/7');
    assert.deepEqual(server.log, ['GET /authors/2', 'GET /blogPosts/7']);
  });

  test('of several segments, the last one is loaded', async (assert) => {
    const { server } = startMagazine();

    await visit('/by/2/7');

    assert.deepEqual([currentModel().title, server.log], ['Seventh', ['GET /blogPosts/7']]);
  });

  test('a segment that names no model, and a query parameter that does, load nothing', async (assert) => {
    const { server } = startMagazine({
      'route:search': class extends Route {
        queryParams = { author_id: {} };
      },
    });

    await visit('/orders/1');
    await visit('/search?author_id=2');

    assert.deepEqual(server.log, []);
  });

  test('a record that is not found fails the transition with the adapter’s error', async (assert) => {
    startMagazine();

    assert.strictEqual((await rejection(visit('/posts/8'))).status, 404);
  });

  test('a route’s own model hook wins, and can call super', async (assert) => {
    startMagazine({
      'route:post': class extends Route {
        async model(...args) {
          return { wrapped: await super.model(...args) };
        }
      },
    });

    await visit('/posts/7');

    assert.strictEqual(currentModel().wrapped.title, 'Seventh');
  });

  test('the store is there for field initializers and for Route.extend', (assert) => {
    const { owner, store } = startMagazine({
      'route:post': class extends Route {
        early = this.store;
      },
      'route:order': Route.extend({
        init() {
          this._super(...arguments);
          this.early = this.get('store');
        },
      }),
    });

    assert.true(owner.lookup('route:post').early === store);
    assert.true(owner.lookup('route:order').early === store);
  });

  test('a route’s own store wins, whether injected or assigned', async (assert) => {
    class Archive extends Service {
      find = async (_type, id) => `archived ${id}`;
    }
    const { owner, store } = startMagazine({
      'service:archive': Archive,
      'route:author': class extends Route {},
      'route:post': class extends Route {
        @service('archive') store;
      },
    });

    await visit('/posts/7');
    assert.strictEqual(currentModel(), 'archived 7');

    owner.lookup('route:author').store = { find: (_type, id) => `assigned ${id}` };
    await visit('/authors/2');
    assert.strictEqual(currentModel(), 'assigned 2');
    assert.true(owner.lookup('route:application').store === store, 'the other routes keep the real one');
  });
});
