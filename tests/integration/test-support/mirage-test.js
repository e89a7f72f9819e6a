import Model, { attr, belongsTo, hasMany } from 'ember-larder/model';
import { mirageModels } from 'ember-larder/test-support';
import * as mirage from 'miragejs';
import { module, test } from 'qunit';
import { setupApp, startApp } from '../support/setup-app';

class BlogPost extends Model {
  @attr('string') title;
  @belongsTo('person', { inverse: 'posts' }) author;
  @belongsTo('person', { inverse: null }) editor;
  @belongsTo('subject', { polymorphic: true, inverse: null }) subject;
}

class Person extends Model {
  @attr('string') firstName;
  @hasMany('blog-posts', { inverse: 'author' }) posts;
}

module('test support | Mirage', function (hooks) {
  setupApp(hooks);

  hooks.beforeEach(function () {
    this.mirage = mirage.createServer({
      environment: 'test',
      models: mirageModels(mirage, { blogPost: BlogPost, person: Person }),
      serializers: { application: mirage.JSONAPISerializer.extend({ alwaysIncludeLinkageData: true }) },
      routes() {
        this.resource('blog-post', { path: '/blog-posts' });
        this.resource('person');
      },
    });
    this.store = startApp({ 'model:blog-post': BlogPost, 'model:person': Person }).store;
  });

  hooks.afterEach(function () {
    this.mirage.shutdown();
  });

  test('its models have our relationships, and the store reads them', async function (assert) {
    const author = this.mirage.create('person', { firstName: 'Ada' });
    this.mirage.create('blog-post', { title: 'Written', author });
    const { id } = this.mirage.create('blog-post', { title: 'Edited', editor: author, subject: author });

    const posts = await (await this.store.findRecord('person', author.id)).posts;

    assert.deepEqual(
      posts.map(({ title }) => title),
      ['Written'],
    );
    assert.strictEqual((await (await this.store.findRecord('blog-post', id)).subject).firstName, 'Ada');
  });

  test('the store creates, updates and deletes in it', async function (assert) {
    const { db } = this.mirage;
    const author = await this.store.createRecord('person', { firstName: 'Ada' }).save();
    const post = await this.store.createRecord('blog-post', { title: 'Draft', author }).save();
    assert.deepEqual(db.people[0].postIds, [post.id]);

    post.title = 'Final';
    await post.save();
    assert.strictEqual(db.blogPosts[0].title, 'Final');

    await post.destroyRecord();
    assert.strictEqual(db.blogPosts.length, 0);
  });

  test('its 422 puts errors on the record', async function (assert) {
    const errors = [{ detail: 'is taken', source: { pointer: '/data/attributes/first-name' } }];
    this.mirage.post('/people', () => new mirage.Response(422, {}, { errors }));
    const person = this.store.createRecord('person');

    await assert.rejects(person.save());

    assert.strictEqual(person.errors.errorsFor('firstName')[0].message, 'is taken');
  });
});

module('test support | mirageModels', function () {
  test('takes what import.meta.glob gives', function (assert) {
    const models = mirageModels(mirage, import.meta.glob('../../dummy/app/models/*.js', { eager: true }));

    assert.deepEqual(Object.keys(models), ['project', 'settings', 'task', 'user']);
  });

  test("finds the app's own models in a classic build's loader", function (assert) {
    const entries = {
      'blog/config/environment': {},
      'blog/models/blog-post': { default: BlogPost },
      'blog/models/not-a-model': { default: class {} },
      'blog/pods/admin/person/model': { default: Person },
      'blog/mirage/models/draft': { default: BlogPost },
      'an-addon/models/base': { default: Person },
    };
    const { requirejs } = globalThis;
    globalThis.requirejs = Object.assign((path) => entries[path], { entries });

    try {
      assert.deepEqual(Object.keys(mirageModels(mirage)), ['blogPost', 'admin/person']);
    } finally {
      globalThis.requirejs = requirejs;
    }
  });

  test('says what it needs', function (assert) {
    assert.throws(() => mirageModels({ person: Person }), /import \* as mirage/);
    assert.throws(() => mirageModels(mirage), /found no models.*import.meta.glob/);
  });
});
