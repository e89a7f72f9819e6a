import { module, test } from 'qunit';
import { settled } from '@ember/test-helpers';
import { Photo, startBlog, Video } from '../support/blog';
import { ids, link, many, one, push, resource } from '../support/documents';
import { respond } from '../support/server';
import { setupApp } from '../support/setup-app';

const pushAll = (store, type, ...list) => store.push({ data: list.map((id) => resource(type, id)) });

module('relationships', (hooks) => {
  setupApp(hooks);

  test('an empty belongsTo is null and an empty hasMany has no members, sync or async', async (assert) => {
    const { store, server } = startBlog();
    const post = store.createRecord('post');

    assert.strictEqual(post.category, null);
    assert.strictEqual(post.tags.length, 0);
    assert.strictEqual(await post.author, null);
    assert.strictEqual((await post.comments).length, 0);
    assert.deepEqual(server.log, []);
  });

  test('one-to-one: taking a partner frees both former partners', (assert) => {
    const { store } = startBlog();
    const [first, second] = pushAll(store, 'profile', '1', '2');
    const ada = push(store, 'author', '1', {}, { profile: one('profile', '1') });
    const bob = push(store, 'author', '2', {}, { profile: one('profile', '2') });
    assert.strictEqual(first.author, ada);

    ada.profile = second;

    assert.strictEqual(second.author, ada);
    assert.strictEqual(first.author, null);
    assert.strictEqual(bob.profile, null);
  });

  test('one-to-many: a change on either side shows on the other', (assert) => {
    const { store } = startBlog();
    const [news, tips] = pushAll(store, 'category', '1', '2');
    const post = push(store, 'post', '1', {}, { category: one('category', '1') });
    assert.deepEqual(ids(news.posts), ['1']);

    post.category = tips;
    assert.deepEqual([ids(news.posts), ids(tips.posts)], [[], ['1']]);

    news.posts.push(post);
    assert.strictEqual(post.category, news);
    assert.deepEqual(ids(tips.posts), []);
  });

  test('many-to-many: push, splice and assignment keep the inverse', (assert) => {
    const { store } = startBlog();
    const [a, b, c] = pushAll(store, 'tag', 'a', 'b', 'c');
    const post = push(store, 'post', '1', {}, { tags: many('tag', 'a') });

    post.tags.push(b);
    post.tags.splice(0, 1);
    assert.deepEqual([ids(post.tags), ids(a.posts), ids(b.posts)], [['b'], [], ['1']]);

    post.tags = [c, a];
    assert.deepEqual([ids(post.tags), ids(a.posts), ids(b.posts)], [['c', 'a'], ['1'], []]);
  });

  test('a model can relate to itself', (assert) => {
    const { store } = startBlog();
    const [root, branch, leaf] = pushAll(store, 'category', '1', '2', '3');

    branch.parent = root;
    branch.children.push(leaf);

    assert.strictEqual(leaf.parent.parent, root);
    assert.deepEqual(ids(root.children), ['2']);
    assert.strictEqual(root.parent, null);
  });

  test('inverse: null leaves the other model alone', async (assert) => {
    const { store } = startBlog();
    const ada = push(store, 'author', '1');

    const post = store.createRecord('post', { editor: ada });

    assert.strictEqual(post.editor, ada);
    assert.strictEqual((await ada.posts).length, 0);
  });

  test('a push updates both sides; a relationship it omits stays as it was', (assert) => {
    const { store } = startBlog();
    const [first, second, third] = pushAll(store, 'post', '1', '2', '3');
    const news = push(store, 'category', '1', {}, { posts: many('post', '1', '2') });
    assert.strictEqual(first.category, news);

    push(store, 'category', '1', {}, { posts: many('post', '3', '2') });
    push(store, 'post', '2', { title: 'No relationships here' });
    assert.deepEqual(ids(news.posts), ['3', '2']);
    assert.strictEqual(first.category, null);
    assert.strictEqual(second.category, news);

    push(store, 'post', '3', {}, { category: { data: null } });
    assert.strictEqual(third.category, null);
    assert.deepEqual(ids(news.posts), ['2']);
  });

  test('a hasMany keeps the order the app gives it, and saves in that order', async (assert) => {
    const { store, server } = startBlog();
    server.on('PATCH /posts/1', respond(204));
    const [a] = pushAll(store, 'tag', 'a', 'b', 'c');
    const post = push(store, 'post', '1', {}, { tags: many('tag', 'c', 'b') });

    post.tags.splice(1, 0, a);
    assert.deepEqual(ids(post.tags), ['c', 'a', 'b']);

    post.tags = post.tags.slice().sort((x, y) => x.id.localeCompare(y.id));
    await post.save();
    assert.deepEqual(ids(post.tags), ['a', 'b', 'c']);
    assert.deepEqual(ids(server.requests[0].body.data.relationships.tags.data), ['a', 'b', 'c']);
  });

  test('an async belongsTo is fetched by id on first use, once', async (assert) => {
    const { store, server } = startBlog();
    server.on('GET /authors/7', { data: resource('authors', '7', { name: 'Ada' }) });
    const post = push(store, 'post', '1', {}, { author: one('author', '7') });
    await settled();
    assert.deepEqual(server.log, []);

    const author = await post.author;

    assert.strictEqual(author, store.peekRecord('author', '7'));
    assert.strictEqual(await post.author, author);
    assert.deepEqual(server.log, ['GET /authors/7']);
  });

  test('an async hasMany fetches only the members that are missing', async (assert) => {
    const { store, server } = startBlog();
    server.on('GET /comments/2', { data: resource('comments', '2', { text: 'Fetched' }) });
    push(store, 'comment', '1', { text: 'Cached' });
    const post = push(store, 'post', '1', {}, { comments: many('comment', '2', '1') });

    const comments = await post.comments;

    assert.deepEqual(
      comments.map((comment) => comment.text),
      ['Fetched', 'Cached'],
    );
    assert.deepEqual(server.log, ['GET /comments/2']);
  });

  test('async relationships load through their links and set the inverse', async (assert) => {
    const { store, server } = startBlog();
    server.on('GET /posts/1/author', { data: resource('authors', '7') });
    server.on('GET /posts/1/comments', { data: [resource('comments', '1'), resource('comments', '2')] });
    const post = push(store, 'post', '1', {}, { author: link('/posts/1/author'), comments: link('/posts/1/comments') });

    assert.strictEqual((await post.author).id, '7');
    assert.deepEqual(ids(await post.comments), ['1', '2']);
    assert.strictEqual(await (await post.comments)[0].post, post);
    assert.deepEqual(server.log, ['GET /posts/1/author', 'GET /posts/1/comments']);
  });

  test('a hasMany has the meta of its response and can be reloaded', async (assert) => {
    const { store, server } = startBlog();
    server.on('GET /posts/1/comments', { data: [resource('comments', '1')], meta: { total: 1 } });
    const comments = await push(store, 'post', '1', {}, { comments: link('/posts/1/comments') }).comments;
    assert.deepEqual(comments.meta, { total: 1 });

    server.on('GET /posts/1/comments', {
      data: [resource('comments', '2'), resource('comments', '3')],
      meta: { total: 2 },
    });
    await comments.reload();

    assert.deepEqual(ids(comments), ['2', '3']);
    assert.deepEqual(comments.meta, { total: 2 });
  });

  test('an async belongsTo is a proxy with get, content and promise flags', async (assert) => {
    const { store, server } = startBlog();
    server.on('GET /authors/7', { data: resource('authors', '7', { name: 'Ada' }) });
    const post = push(store, 'post', '1', {}, { author: one('author', '7') });

    const proxy = post.author;
    assert.deepEqual([proxy.isPending, proxy.isFulfilled, proxy.get('name')], [true, false, undefined]);

    const author = await proxy;
    assert.deepEqual([proxy.isPending, proxy.isFulfilled, proxy.get('name')], [false, true, 'Ada']);
    assert.strictEqual(proxy.content, author);
    assert.strictEqual(post.get('author.name'), 'Ada');
  });

  test('an async hasMany is a proxy with length, content and promise flags', async (assert) => {
    const { store, server } = startBlog();
    server.on('GET /posts/1/comments', { data: [resource('comments', '1')] });
    const post = push(store, 'post', '1', {}, { comments: link('/posts/1/comments') });

    const proxy = post.comments;
    assert.deepEqual([proxy.isPending, proxy.isFulfilled, proxy.length], [true, false, 0]);

    const comments = await proxy;
    assert.deepEqual([proxy.isPending, proxy.isFulfilled, proxy.length], [false, true, 1]);
    assert.strictEqual(proxy.content, comments);
  });

  test('a polymorphic hasMany holds records of several classes', (assert) => {
    const { store } = startBlog();
    const post = store.push({
      data: resource(
        'post',
        '1',
        {},
        {
          attachments: {
            data: [
              { type: 'video', id: '1' },
              { type: 'photo', id: '2' },
            ],
          },
        },
      ),
      included: [resource('video', '1'), resource('photo', '2')],
    });

    const added = store.createRecord('photo', { post });

    assert.true(post.attachments[0] instanceof Video);
    assert.true(post.attachments[1] instanceof Photo);
    assert.strictEqual(post.attachments[2], added);
    assert.strictEqual(post.attachments[0].post, post);
  });

  test('hasMany.createRecord adds a new member, listed once after it is saved', async (assert) => {
    const { store, server } = startBlog();
    server.on('POST /comments', { data: resource('comments', '5', {}, { post: one('posts', '1') }) });
    const post = push(store, 'post', '1');
    const comments = await post.comments;

    const comment = comments.createRecord({ text: 'First' });
    assert.strictEqual(comments[0], comment);
    assert.strictEqual(await comment.post, post);

    await comment.save();
    assert.deepEqual(ids(comments), ['5']);
  });

  test('a destroyed or unloaded record leaves the other side of a sync relationship', async (assert) => {
    const { store, server } = startBlog();
    server.on('DELETE /tags/a', respond(204));
    const [a, b] = pushAll(store, 'tag', 'a', 'b', 'c');
    const category = push(store, 'category', '1');
    const post = push(store, 'post', '1', {}, { tags: many('tag', 'a', 'b', 'c'), category: one('category', '1') });

    await a.destroyRecord();
    b.unloadRecord();
    category.unloadRecord();
    await settled();

    assert.deepEqual(ids(post.tags), ['c']);
    assert.strictEqual(post.category, null);
  });

  test("an unsaved member stays when the server's list arrives", (assert) => {
    const { store } = startBlog();
    pushAll(store, 'tag', 'a', 'b');
    const post = push(store, 'post', '1', {}, { tags: many('tag', 'a') });
    const draft = post.tags.createRecord();

    push(store, 'post', '1', {}, { tags: many('tag', 'a', 'b') });

    assert.true(post.tags.includes(draft));
    assert.deepEqual(ids(post.tags.filter((tag) => !tag.isNew)), ['a', 'b']);
  });

  test('the response to a save has the last word on a relationship it sent', async (assert) => {
    const { store, server } = startBlog();
    const [news, tips] = pushAll(store, 'category', '1', '2');
    const post = push(store, 'post', '1');
    server.on('PATCH /posts/1', { data: resource('posts', '1', {}, { category: one('categories', '2') }) });

    post.category = news;
    await post.save();

    assert.strictEqual(post.category, tips);
    assert.deepEqual(ids(tips.posts), ['1']);
  });
});
