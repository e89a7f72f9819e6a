import { get, set } from '@ember/object';
import Service, { service } from '@ember/service';
import { tracked } from '@glimmer/tracking';
import Model, { attr } from 'ember-larder/model';
import { module, test } from 'qunit';
import { Attachment, startBlog } from '../support/blog';
import { push } from '../support/documents';
import { setupApp } from '../support/setup-app';

class Draft extends Model {
  @attr('string', { defaultValue: 'Untitled' }) title;
  @attr({ defaultValue: () => [] }) notes;
  @attr body;
}

const changes = (record) => ({ ...record.changedAttributes() });

module('attributes', (hooks) => {
  setupApp(hooks);

  test('defaultValue fills in a missing value, but not null', (assert) => {
    const { store } = startBlog({ 'model:draft': Draft });

    assert.strictEqual(store.createRecord('draft').title, 'Untitled');
    assert.strictEqual(store.createRecord('draft').body, undefined);
    assert.strictEqual(push(store, 'draft', '1').title, 'Untitled');
    assert.false(store.peekRecord('draft', '1').hasDirtyAttributes);
    assert.strictEqual(push(store, 'draft', '2', { title: null }).title, null);
  });

  test('a defaultValue function gives each record its own lasting value', (assert) => {
    const { store } = startBlog({ 'model:draft': Draft });
    const [first, second] = [store.createRecord('draft'), store.createRecord('draft')];

    first.notes.push('Check the facts');

    assert.deepEqual([...first.notes], ['Check the facts']);
    assert.deepEqual([...second.notes], []);
  });

  test('an edit makes the record dirty and is listed as [original, current]', (assert) => {
    const { store } = startBlog();
    const post = push(store, 'post', '1', { title: 'A', body: 'Text' });
    assert.deepEqual(changes(post), {});

    post.title = 'B';
    post.title = 'C';

    assert.true(post.hasDirtyAttributes);
    assert.strictEqual(post.dirtyType, 'updated');
    assert.deepEqual(changes(post), { title: ['A', 'C'] });
  });

  test('setting the original value again makes the record clean', (assert) => {
    const { store } = startBlog();
    const post = push(store, 'post', '1', { title: 'A' });

    post.title = 'B';
    assert.true(post.hasDirtyAttributes);
    post.title = 'A';

    assert.false(post.hasDirtyAttributes);
    assert.notOk(post.dirtyType);
    assert.deepEqual(changes(post), {});
  });

  test('rollbackAttributes restores attributes and leaves relationships alone', (assert) => {
    const { store } = startBlog();
    const post = push(store, 'post', '1', { title: 'A' });
    const category = push(store, 'category', '1');

    post.category = category;
    assert.false(post.hasDirtyAttributes, 'a relationship is not an attribute');
    post.setProperties({ title: 'B', body: 'Added' });
    post.rollbackAttributes();

    assert.deepEqual([post.title, post.body, post.hasDirtyAttributes], ['A', undefined, false]);
    assert.strictEqual(post.category, category);
  });

  test('a push keeps local edits and changes what they roll back to', (assert) => {
    const { store } = startBlog();
    const post = push(store, 'post', '1', { title: 'A', body: 'Old' });
    post.title = 'Mine';

    push(store, 'post', '1', { title: 'Theirs', body: 'New' });

    assert.deepEqual([post.title, post.body], ['Mine', 'New']);
    assert.deepEqual(Object.keys(changes(post)), ['title']);
    post.rollbackAttributes();
    assert.strictEqual(post.title, 'Theirs');
  });

  test('a push that matches the local edit makes the record clean', (assert) => {
    const { store } = startBlog();
    const post = push(store, 'post', '1', { title: 'A' });
    post.title = 'B';

    push(store, 'post', '1', { title: 'B' });

    assert.false(post.hasDirtyAttributes);
    assert.deepEqual(changes(post), {});
  });

  test('get, set, getProperties and setProperties work on records', (assert) => {
    const { store } = startBlog();
    const post = push(store, 'post', '1');

    post.set('title', 'A');
    assert.strictEqual(get(post, 'title'), 'A');
    set(post, 'title', 'B');
    assert.strictEqual(post.get('title'), 'B');
    post.setProperties({ body: 'Text', category: push(store, 'category', '1', { name: 'News' }) });

    assert.deepEqual(post.getProperties('id', 'title', 'body'), { id: '1', title: 'B', body: 'Text' });
    assert.strictEqual(post.get('category.name'), 'News');
    assert.strictEqual(post.get('editor.name'), undefined);
  });

  test("a subclass has its parent's attributes and its own; the parent is unchanged", (assert) => {
    const { store } = startBlog();
    const photo = push(store, 'photo', '1', { caption: 'Sunset', width: 640 });
    const seen = {};

    photo.eachAttribute((name, meta) => (seen[name] = meta.type));

    assert.true(photo instanceof Attachment);
    assert.deepEqual([photo.caption, photo.width], ['Sunset', 640]);
    assert.deepEqual(seen, { caption: 'string', width: 'number' });
    assert.deepEqual([...store.modelFor('attachment').attributes.keys()], ['caption']);
  });

  test('a model class describes its name, attributes, relationships and fields', (assert) => {
    const { store } = startBlog();
    const Author = store.modelFor('author');
    const posts = Author.relationshipsByName.get('posts');

    assert.strictEqual(store.createRecord('author').constructor.modelName, 'author');
    assert.propContains(Author.attributes.get('name'), { name: 'name', type: 'string' });
    assert.propContains(posts, {
      name: 'posts',
      kind: 'hasMany',
      type: 'post',
      options: { async: true, inverse: 'author' },
    });
    assert.deepEqual(Object.fromEntries(Author.fields), { name: 'attribute', profile: 'belongsTo', posts: 'hasMany' });
  });

  test('a model can use services, tracked state, getters and its store', (assert) => {
    class Site extends Service {
      name = 'My blog';
    }
    class Page extends Model {
      @service site;
      @attr('string') title;
      @tracked isOpen = false;

      get heading() {
        return `${this.title} | ${this.site.name}`;
      }
    }
    const { store } = startBlog({ 'model:page': Page, 'service:site': Site });
    const page = push(store, 'page', '1', { title: 'About' });

    page.isOpen = true;

    assert.strictEqual(page.heading, 'About | My blog');
    assert.strictEqual(page.store, store);
    assert.true(page.isOpen);
    assert.false(page.hasDirtyAttributes);
  });
});
