import { render } from '@ember/test-helpers';
import { module, test } from 'qunit';
import { startBlog } from '../support/blog';
import { link, many, one, push, resource } from '../support/documents';
import { shown, text } from '../support/dom';
import { setupApp } from '../support/setup-app';

const Byline = <template>
  {{#if @post.author}}by {{@post.author.name}}{{else}}anonymous{{/if}}
  {{if @post.author "yes" "no"}}
  {{#unless @post.author}}!{{/unless}}
</template>;

module('relationships in {{#if}}', (hooks) => {
  setupApp(hooks);

  test('an empty async belongsTo is falsy, and follows changes from either side', async (assert) => {
    const { store } = startBlog();
    const post = push(store, 'post', '1', {}, { author: { data: null } });
    const ada = push(store, 'author', '7', { name: 'Ada' }, { posts: many('post') });
    await render(<template><Byline @post={{post}} /></template>);
    assert.strictEqual(text(), 'anonymous no !');

    post.author = ada;
    assert.strictEqual(await shown(), 'by Ada yes');
    (await ada.posts).pop();
    assert.strictEqual(await shown(), 'anonymous no !');
  });

  test('that of a new record is falsy', async (assert) => {
    const post = startBlog().store.createRecord('post');

    await render(<template><Byline @post={{post}} /></template>);

    assert.strictEqual(text(), 'anonymous no !');
  });

  test('one that has to be fetched is as true as what arrives', async (assert) => {
    const { store, server } = startBlog();
    server.on('GET /authors/7', { data: resource('authors', '7', { name: 'Ada' }) });
    server.on('GET /posts/2/author', { data: null });
    const signed = push(store, 'post', '1', {}, { author: one('author', '7') });
    const unsigned = push(store, 'post', '2', {}, { author: link('/posts/2/author') });

    await render(<template><Byline @post={{signed}} /> / <Byline @post={{unsigned}} /></template>);

    assert.strictEqual(text(), 'by Ada yes / anonymous no !');
  });

  test('an empty list is falsy: async, sync or from the store', async (assert) => {
    const { store } = startBlog();
    const post = push(store, 'post', '1', {}, { comments: many('comment'), tags: many('tag') });
    const tags = store.peekAll('tag');
    await render(<template>{{if post.comments 1 0}}{{if post.tags 1 0}}{{if tags 1 0}}</template>);
    assert.strictEqual(text(), '000');

    store.createRecord('comment', { post });
    post.tags.createRecord();
    assert.strictEqual(await shown(), '111');
  });
});
