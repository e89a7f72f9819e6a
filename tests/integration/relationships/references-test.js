import { module, test } from 'qunit';
import { settled } from '@ember/test-helpers';
import { startBlog } from '../support/blog';
import { ids, link, many, one, push, resource } from '../support/documents';
import { setupApp } from '../support/setup-app';

module('references', (hooks) => {
  setupApp(hooks);

  test('id(), ids() and value() tell what is known without a request', async (assert) => {
    const { store, server } = startBlog();
    const post = push(store, 'post', '1', {}, { author: one('author', '7'), comments: many('comment', '2', '1') });

    assert.strictEqual(post.belongsTo('author').id(), '7');
    assert.strictEqual(post.belongsTo('author').value(), null);
    assert.strictEqual(post.belongsTo('category').id(), null);
    assert.deepEqual(post.hasMany('comments').ids(), ['2', '1']);
    assert.strictEqual(post.hasMany('comments').value(), null);
    await settled();
    assert.deepEqual(server.log, []);
  });

  test('references follow local changes', (assert) => {
    const { store } = startBlog();
    const post = push(store, 'post', '1', {}, { author: one('author', '7') });
    const [author, tags] = [post.belongsTo('author'), post.hasMany('tags')];
    const bob = push(store, 'author', '8');

    post.author = bob;
    post.tags.push(push(store, 'tag', 'a'));

    assert.strictEqual(author.id(), '8');
    assert.strictEqual(author.value(), bob);
    assert.deepEqual(tags.ids(), ['a']);
  });

  test('a belongsTo reference: load() fetches once, reload() every time', async (assert) => {
    const { store, server } = startBlog();
    server.on('GET /authors/7', { data: resource('authors', '7', { name: 'Ada' }) });
    const reference = push(store, 'post', '1', {}, { author: one('author', '7') }).belongsTo('author');

    const author = await reference.load();
    await reference.load();
    assert.strictEqual(reference.value(), author);
    assert.strictEqual(server.log.length, 1);

    server.on('GET /authors/7', { data: resource('authors', '7', { name: 'Ada L.' }) });
    assert.strictEqual(await reference.reload(), author);
    assert.strictEqual(author.name, 'Ada L.');
  });

  test('a hasMany reference: load() fetches once, reload() every time', async (assert) => {
    const { store, server } = startBlog();
    server.on('GET /posts/1/comments', { data: [resource('comments', '1')] });
    const reference = push(store, 'post', '1', {}, { comments: link('/posts/1/comments') }).hasMany('comments');

    assert.deepEqual(ids(await reference.load()), ['1']);
    await reference.load();
    assert.strictEqual(server.log.length, 1);

    server.on('GET /posts/1/comments', { data: [resource('comments', '1'), resource('comments', '2')] });
    await reference.reload();
    assert.deepEqual(ids(reference.value()), ['1', '2']);
  });

  test('load() also fetches a sync relationship', async (assert) => {
    const { store, server } = startBlog();
    server.on('GET /categories/3', { data: resource('categories', '3', { name: 'News' }) });
    const post = push(store, 'post', '1', {}, { category: one('category', '3') });

    await post.belongsTo('category').load();

    assert.strictEqual(post.category.name, 'News');
  });

  test('link(), meta() and remoteType() describe the relationship', (assert) => {
    const { store } = startBlog();
    const post = push(
      store,
      'post',
      '1',
      {},
      {
        author: { ...link('/posts/1/author'), meta: { guest: true } },
        comments: { ...link('/posts/1/comments'), meta: { count: 12 } },
        editor: one('author', '7'),
        tags: many('tag'),
      },
    );
    const describe = (reference) => [reference.link(), reference.meta(), reference.remoteType()];

    assert.deepEqual(describe(post.belongsTo('author')), ['/posts/1/author', { guest: true }, 'link']);
    assert.deepEqual(describe(post.hasMany('comments')), ['/posts/1/comments', { count: 12 }, 'link']);
    assert.deepEqual(describe(post.belongsTo('editor')), [null, null, 'id']);
    assert.deepEqual(describe(post.hasMany('tags')), [null, null, 'ids']);
  });
});
