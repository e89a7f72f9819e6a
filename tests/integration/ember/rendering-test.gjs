import { computed } from '@ember/object';
import { alias, filterBy, mapBy, or } from '@ember/object/computed';
import { cached } from '@glimmer/tracking';
import Model, { attr, hasMany } from 'ember-larder/model';
import { module, test } from 'qunit';
import { render } from '@ember/test-helpers';
import { idle, rejection } from '../support/async';
import { Post, startBlog } from '../support/blog';
import { createMixin } from '../support/deprecations';
import { link, many, one, push, resource } from '../support/documents';
import { shown, text } from '../support/dom';
import { respond } from '../support/server';
import { setupApp } from '../support/setup-app';

module('rendering', (hooks) => {
  setupApp(hooks);

  test('an attribute follows edits, rollbacks and pushes', async (assert) => {
    const { store } = startBlog();
    const post = push(store, 'post', '1', { title: 'A' });
    await render(<template>{{post.title}}{{if post.hasDirtyAttributes "*"}}</template>);

    post.title = 'B';
    assert.strictEqual(await shown(), 'B*');
    post.rollbackAttributes();
    assert.strictEqual(await shown(), 'A');
    push(store, 'post', '1', { title: 'C' });
    assert.strictEqual(await shown(), 'C');
  });

  test('the id and flags follow a save', async (assert) => {
    const { store, server } = startBlog();
    const request = server.hold('POST /posts');
    const post = store.createRecord('post');
    await render(<template>{{post.id}} {{if post.isNew "new"}} {{if post.isSaving "saving"}}</template>);
    assert.strictEqual(text(), 'new');

    post.save();
    await idle();
    assert.strictEqual(text(), 'new saving');
    request.release({ data: resource('posts', '9') });
    assert.strictEqual(await shown(), '9');
  });

  test('a live array follows the store', async (assert) => {
    const { store } = startBlog();
    const posts = store.peekAll('post');
    await render(<template>{{#each posts as |post|}}{{post.title}} {{else}}None {{/each}}({{posts.length}})</template>);
    assert.strictEqual(text(), 'None (0)');

    const first = push(store, 'post', '1', { title: 'A' });
    store.createRecord('post', { title: 'B' });
    assert.strictEqual(await shown(), 'A B (2)');
    first.unloadRecord();
    assert.strictEqual(await shown(), 'B (1)');
  });

  test('sync relationships follow changes made from the other side', async (assert) => {
    const { store } = startBlog();
    const post = push(store, 'post', '1');
    await render(<template>{{post.category.name}}: {{#each post.tags as |tag|}}#{{tag.label}}{{/each}}</template>);

    push(store, 'category', '1', { name: 'News' }).posts.push(post);
    const tag = push(store, 'tag', '1', { label: 'ember' }, { posts: many('post', '1') });
    assert.strictEqual(await shown(), 'News: #ember');
    tag.posts.pop();
    assert.strictEqual(await shown(), 'News:');
  });

  test('a path through async relationships loads each step', async (assert) => {
    const { store, server } = startBlog();
    server.on('GET /posts/1', { data: resource('posts', '1', {}, { author: one('authors', '7') }) });
    server.on('GET /authors/7', { data: resource('authors', '7', { name: 'Ada' }) });
    const comment = push(store, 'comment', '1', {}, { post: one('post', '1') });

    await render(<template>{{comment.post.author.name}}</template>);

    assert.strictEqual(text(), 'Ada');
    assert.deepEqual(server.log, ['GET /posts/1', 'GET /authors/7']);
  });

  test('an async hasMany renders as pending, then its members', async (assert) => {
    const { store, server } = startBlog();
    const request = server.hold('GET /posts/1/comments');
    const post = push(store, 'post', '1', {}, { comments: link('/posts/1/comments') });
    render(
      <template>{{if post.comments.isPending "Loading"}} {{#each post.comments as |c|}}{{c.text}} {{/each}}</template>,
    );
    await request.arrived;
    await idle();
    assert.strictEqual(text(), 'Loading');

    request.release({ data: [resource('comments', '1', { text: 'A' })] });
    assert.strictEqual(await shown(), 'A');
    store.createRecord('comment', { text: 'B', post });
    assert.strictEqual(await shown(), 'A B');
  });

  test('validation errors appear, and go when the attribute is edited', async (assert) => {
    const { store, server } = startBlog();
    server.on(
      'POST /posts',
      respond(422, { errors: [{ detail: 'is blank', source: { pointer: '/data/attributes/title' } }] }),
    );
    const post = store.createRecord('post');
    await render(
      <template>{{if post.isValid "Fine"}}{{#each post.errors.title as |e|}}{{e.message}}{{/each}}</template>,
    );

    await rejection(post.save());
    assert.strictEqual(await shown(), 'is blank');
    post.title = 'Hello';
    assert.strictEqual(await shown(), 'Fine');
  });

  test('@computed follows attributes, hasMany.[] and hasMany.@each', async (assert) => {
    class SummarisedPost extends Post {
      @computed('title', 'comments.[]')
      get heading() {
        return `${this.title} (${this.comments.length})`;
      }
      @computed('tags.@each.label')
      get digest() {
        return this.tags.map((tag) => tag.label).join('+');
      }
    }
    const { store } = startBlog({ 'model:post': SummarisedPost });
    const tag = push(store, 'tag', '1', { label: 'x' });
    const post = push(store, 'post', '1', { title: 'A' }, { comments: many('comment'), tags: many('tag', '1') });
    await render(<template>{{post.heading}} {{post.digest}}</template>);
    assert.strictEqual(await shown(), 'A (0) x');

    post.title = 'B';
    tag.label = 'y';
    assert.strictEqual(await shown(), 'B (0) y');
    push(store, 'comment', '1', {}, { post: one('post', '1') });
    post.tags.createRecord({ label: 'z' });
    assert.strictEqual(await shown(), 'B (1) y+z');
  });

  test('computed macros and @cached getters follow the record', async (assert) => {
    class LabelledPost extends Post {
      @alias('category.name') section;
      @or('title', 'body') teaser;
      @filterBy('tags', 'isNew') newTags;
      @mapBy('tags', 'label') labels;
      @cached
      get shout() {
        return this.tags.map((tag) => tag.label.toUpperCase()).join();
      }
    }
    const { store } = startBlog({ 'model:post': LabelledPost });
    const post = push(store, 'post', '1', { body: 'Text' });
    await render(
      <template>{{post.section}} {{post.teaser}} {{post.newTags.length}} {{post.labels}} {{post.shout}}</template>,
    );
    assert.strictEqual(text(), 'Text 0');

    post.setProperties({ title: 'Hello', category: push(store, 'category', '1', { name: 'News' }) });
    const tag = post.tags.createRecord({ label: 'a' });
    assert.strictEqual(await shown(), 'News Hello 1 a A');
    tag.label = 'b';
    assert.strictEqual(await shown(), 'News Hello 1 b B');
  });

  test('a model written with Model.extend and a Mixin works like any other', async (assert) => {
    const Tagged = createMixin({ title: attr('string'), tags: hasMany('tag', { async: false, inverse: null }) });
    const Page = Model.extend(Tagged, {
      heading: computed('title', 'tags.[]', function () {
        return `${this.get('title')} (${this.get('tags.length')})`;
      }),
    });
    const { store } = startBlog({ 'model:page': Page });
    const page = push(store, 'page', '1', { title: 'A' });
    await render(<template>{{page.heading}}</template>);
    assert.strictEqual(text(), 'A (0)');

    page.set('title', 'B');
    page.get('tags').push(push(store, 'tag', '1'));
    assert.strictEqual(await shown(), 'B (1)');
    assert.true(page.hasDirtyAttributes);
  });

  test('a getter may start loading data in the middle of a render', async (assert) => {
    const { store, server } = startBlog();
    server.on('GET /posts/1', { data: resource('posts', '1', { title: 'Hello' }) });
    class Panel {
      posts = store.peekAll('post');
      @cached
      get status() {
        store.findRecord('post', '1', { backgroundReload: false });
        return 'asked';
      }
    }

    const panel = new Panel();
    await render(
      <template>
        {{panel.posts.length}} {{panel.status}} {{#each panel.posts as |post|}}{{post.title}}{{/each}}
      </template>,
    );

    assert.strictEqual(await shown(), '1 asked Hello');
  });
});
