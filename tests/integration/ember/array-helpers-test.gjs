import { render } from '@ember/test-helpers';
import { module, test } from 'qunit';
import { startBlog } from '../support/blog';
import { ids, many, push } from '../support/documents';
import { shown, text } from '../support/dom';
import { setupApp } from '../support/setup-app';
import { startTracker } from '../support/tracker';

module('array-helpers', (hooks) => {
  setupApp(hooks);

  // Imported late, so that every other test runs without it.
  hooks.before(() => import('ember-larder/array-helpers'));

  function startProject() {
    const app = startTracker();
    const [b, a, c] = ['B', 'A', 'C'].map((id) => app.load('task', { id, title: id, done: id === 'A' }));
    return { ...app, a, b, c, project: app.load('project', { id: 1, tasks: ['B'] }) };
  }

  test('the methods that change a hasMany keep its inverse', (assert) => {
    const { project, a, b, c } = startProject();

    project.tasks.pushObject(a);
    project.tasks.addObjects([a, c]);
    assert.deepEqual(ids(project.tasks), ['B', 'A', 'C']);
    assert.true(a.project === project && project.tasks.lastObject === c);

    project.tasks.removeObject(b);
    assert.strictEqual(b.project, null);

    project.tasks.clear();
    assert.deepEqual([project.tasks.length, a.project], [0, null]);
  });

  test('every kind of record list has the methods that read', async (assert) => {
    const { store, server, project, a, c } = startProject();
    project.tasks.push(a, c);
    server.on('GET /tasks', [{ id: 'B' }, { id: 'A' }, { id: 'C' }]);
    const lists = [project.tasks, store.peekAll('task'), store.live('task', {}), await store.query('task', {})];

    for (const list of lists) {
      assert.deepEqual([...list.sortBy('title').mapBy('title')], ['A', 'B', 'C']);
      assert.deepEqual(ids(list.filterBy('done').toArray()), ['A']);
      assert.true(list.findBy('title', 'C') === c && list.objectAt(1) === a && list.isAny('done'));
    }
  });

  test('an async hasMany has them before it is awaited', async (assert) => {
    const { store } = startBlog();
    const [first, second] = ['1', '2'].map((id) => push(store, 'comment', id, { text: `No. ${id}` }));
    const post = push(store, 'post', '1', {}, { comments: many('comment', first.id) });

    post.comments.pushObject(second);

    assert.deepEqual([...post.comments.mapBy('text')], ['No. 1', 'No. 2']);
    assert.strictEqual(await second.post, post);
  });

  test('firstObject and lastObject follow the list in a template', async (assert) => {
    const { project, a, b } = startProject();
    await render(<template>{{project.tasks.firstObject.title}}{{project.tasks.lastObject.title}}</template>);
    assert.strictEqual(text(), 'BB');

    project.tasks.pushObject(a);
    assert.strictEqual(await shown(), 'BA');
    project.tasks.removeObject(b);
    assert.strictEqual(await shown(), 'AA');
  });

  test('plain arrays are left alone', (assert) => {
    assert.deepEqual(
      ['pushObject', 'mapBy', 'firstObject'].filter((name) => name in []),
      [],
    );
  });
});
