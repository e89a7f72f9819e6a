import { destroy } from '@ember/destroyable';
import { computed } from '@ember/object';
import { clearRender, render, settled, waitUntil } from '@ember/test-helpers';
import Component from '@glimmer/component';
import { cached, tracked } from '@glimmer/tracking';
import { observe } from 'ember-larder/observe';
import { Resource } from 'ember-larder/resource';
import { module, test } from 'qunit';
import { idle } from '../support/async';
import { Post, startBlog } from '../support/blog';
import { push } from '../support/documents';
import { shown, text } from '../support/dom';
import { setupApp } from '../support/setup-app';
import { startTracker } from '../support/tracker';

class Input {
  @tracked q = 'a';
}

function startSearch(options) {
  const { store, server } = startTracker();
  server.on('GET /tasks', [{ id: 1, title: 'Paint' }]);
  class Search extends Component {
    tasks = new Resource(({ signal }) => store.query('task', { q: this.args.q }, { signal }), {
      owner: this,
      ...options,
    });

    <template>
      {{if this.tasks.isLoading "Loading"}}{{#each this.tasks.value as |task|}}{{task.title}}{{/each}}{{if
        this.tasks.isUpdating
        "…"
      }}
    </template>
  }
  return { store, server, Search, input: new Input() };
}

const sleep = (time) => new Promise((resolve) => setTimeout(resolve, time));

module('a resource', (hooks) => {
  setupApp(hooks);

  function setHidden(isHidden) {
    Object.defineProperty(document, 'hidden', { value: isHidden, configurable: true });
    document.dispatchEvent(new Event('visibilitychange'));
  }
  hooks.beforeEach(() => setHidden(false));
  hooks.afterEach(() => void delete document.hidden);

  test("follows a component's arguments, and keeps its value meanwhile", async (assert) => {
    const { server, Search, input } = startSearch();
    await render(<template><Search @q={{input.q}} /></template>);
    assert.strictEqual(text(), 'Paint');

    const slow = server.hold('GET /tasks?q=b');
    server.on('GET /tasks?q=c', [{ id: 3, title: 'Clean' }]);
    input.q = 'b';
    const { signal } = await slow.arrived;
    await idle();
    assert.strictEqual(text(), 'Paint…');
    input.q = 'c';
    assert.deepEqual([await shown(), signal.aborted, server.log.length], ['Clean', true, 3]);
  });

  test('does not run for the change that ends its owner', async (assert) => {
    const { server, Search, input } = startSearch();
    await render(<template>{{#if input.q}}<Search @q={{input.q}} />{{/if}}</template>);
    input.q = '';
    await settled();
    assert.deepEqual(server.log, ['GET /tasks?q=a']);
  });

  test('follows tracked state with no template', async (assert) => {
    const { store, server, input } = startSearch();
    await new Resource(() => store.query('task', { q: input.q }), { owner: input }).reload();
    input.q = 'b';
    await settled();
    destroy(input);
    await settled();
    input.q = 'c';
    await settled();
    assert.deepEqual(server.log, ['GET /tasks?q=a', 'GET /tasks?q=b']);
  });

  test('has tests wait for the run that follows a save', async (assert) => {
    const { store, server, Search } = startSearch();
    await render(<template><Search /></template>);
    server.on('POST /tasks', { id: 2, title: 'Bake' });
    server.on('GET /tasks', [{ id: 2, title: 'Bake' }]);
    store.createRecord('task').save();
    assert.strictEqual(await shown(), 'Bake');
  });

  test('rests from polling while the page is hidden, and when its owner has ended', async (assert) => {
    const { server, Search } = startSearch({ every: 20 });
    const growth = async () => {
      await settled();
      const before = server.log.length;
      await sleep(60);
      return server.log.length - before;
    };
    await render(<template><Search /></template>);
    await waitUntil(() => server.log.length > 1);
    setHidden(true);
    assert.strictEqual(await growth(), 0);

    const before = server.log.length;
    setHidden(false);
    await waitUntil(() => server.log.length > before + 1);
    await clearRender();
    assert.strictEqual(await growth(), 0);
  });

  for (const [option, event] of [
    ['onFocus', 'focus'],
    ['onReconnect', 'online'],
  ]) {
    test(`${option} runs it again for that event alone`, async (assert) => {
      const { server, Search } = startSearch({ [option]: true });
      await render(<template><Search /></template>);
      for (const name of ['focus', 'online']) {
        const before = server.log.length;
        window.dispatchEvent(new Event(name));
        await settled();
        assert.strictEqual(server.log.length - before, name === event ? 1 : 0, name);
      }
    });
  }
});

module('observe in Ember', (hooks) => {
  setupApp(hooks);

  test('sees through cached getters and computed properties that a template has already run', async (assert) => {
    class LoudPost extends Post {
      @cached
      get shout() {
        return this.title.toUpperCase();
      }
      @computed('body')
      get teaser() {
        return this.body.slice(0, 2);
      }
    }
    const { store } = startBlog({ 'model:post': LoudPost });
    const post = push(store, 'post', '1', { title: 'a', body: 'Text' });
    const input = new Input();
    await render(<template>{{post.shout}} {{post.teaser}}</template>);
    const seen = [];
    const stop = observe(
      () => `${post.shout} ${post.teaser} ${input.q}`,
      (value) => seen.push(value),
    );

    post.title = 'b';
    post.body = 'More';
    input.q = 'z';
    assert.strictEqual(await shown(), 'B Mo');
    stop();
    assert.deepEqual(seen, ['B Te a', 'B Mo a', 'B Mo z']);
  });
});
