import { computed } from '@ember/object';
import JSONAPIAdapter from 'ember-larder/adapter/json-api';
import Model, { attr, belongsTo, hasMany } from 'ember-larder/model';
import JSONAPISerializer from 'ember-larder/serializer/json-api';
import { module, test } from 'qunit';
import { render, settled } from '@ember/test-helpers';
import { ids, many, one, push, resource } from '../support/documents';
import { text } from '../support/dom';
import { setupApp, startApp } from '../support/setup-app';

class Post extends Model {
  @attr('string') title;
  @belongsTo('author', { async: true, inverse: null }) author;
  @belongsTo('category', { async: false, inverse: 'posts' }) category;
  @hasMany('tag', { async: false, inverse: null }) tags;
  @hasMany('comment', { async: true, inverse: null }) comments;

  @computed('comments.@each.text')
  get digest() {
    return (this.comments.content ?? []).map((comment) => comment.text).join();
  }
}
class Author extends Model {
  @attr('string') name;
}
class Category extends Model {
  @hasMany('post', { async: false, inverse: 'category' }) posts;
}
class Comment extends Model {
  @attr('string') text;
}
class Tag extends Model {
  @attr('string') label;
}

const start = () =>
  startApp({
    'adapter:application': JSONAPIAdapter,
    'serializer:application': JSONAPISerializer,
    'model:author': Author,
    'model:category': Category,
    'model:comment': Comment,
    'model:post': Post,
    'model:tag': Tag,
  });

module('record state', (hooks) => {
  setupApp(hooks);

  test('changedAttributes gives the value a rollback would restore, after a push', (assert) => {
    const { store } = start();
    const post = push(store, 'post', '1', { title: 'A' });
    post.title = 'Mine';
    push(store, 'post', '1', { title: 'Theirs' });
    assert.deepEqual(post.changedAttributes().title, ['Theirs', 'Mine']);
  });

  test('a hasMany can be sorted in place', (assert) => {
    const { store } = start();
    ['a', 'b'].forEach((id) => push(store, 'tag', id));
    const post = push(store, 'post', '1', {}, { tags: many('tag', 'b', 'a') });
    post.tags.sort((x, y) => x.id.localeCompare(y.id));
    assert.deepEqual(ids(post.tags), ['a', 'b']);
  });

  test('@each follows the members of an async hasMany', async (assert) => {
    const { store } = start();
    const comment = push(store, 'comment', '1', { text: 'x' });
    const post = push(store, 'post', '1', {}, { comments: many('comment', '1') });
    await render(<template>{{post.digest}}</template>);
    await settled();
    comment.text = 'y';
    await settled();
    assert.strictEqual(text(), 'y');
  });

  test('a rendered belongsTo reference value() appears once it has loaded', async (assert) => {
    const { store, server } = start();
    server.on('GET /authors/7', { data: resource('authors', '7', { name: 'Ada' }) });
    const reference = push(store, 'post', '1', {}, { author: one('author', '7') }).belongsTo('author');
    const page = {
      get name() {
        return reference.value()?.name;
      },
    };
    await render(<template>{{page.name}}</template>);
    await reference.load();
    await settled();
    assert.strictEqual(text(), 'Ada');
  });

  test('load() on a sync hasMany does not fetch members that are already loaded', async (assert) => {
    const { store, server } = start();
    for (const id of ['a', 'b']) server.on(`GET /tags/${id}`, { data: resource('tags', id) });
    push(store, 'tag', 'a');
    await push(store, 'post', '1', {}, { tags: many('tag', 'a', 'b') })
      .hasMany('tags')
      .load();
    assert.deepEqual(server.log, ['GET /tags/b']);
  });
});
