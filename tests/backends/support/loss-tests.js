import assert from 'node:assert/strict';
import { describe, test } from 'node:test';
import { attr, belongsTo, ConflictError, hasMany, Model, Store, UnauthorizedError } from '../../../dist/core/index.js';
import { offlineApp } from './offline.js';

const models = {
  project: Model.extend({ name: attr('string') }),
  article: Model.extend({
    title: attr('string'),
    body: attr('string'),
    slug: attr('string'),
    isPublic: attr('boolean', { defaultValue: true }),
    lockVersion: attr('number'),
    project: belongsTo('project', { async: false, inverse: null }),
    tags: hasMany('tag', { async: true, inverse: 'articles' }),
  }),
  tag: Model.extend({ name: attr('string'), articles: hasMany('article', { async: true, inverse: 'tags' }) }),
};

/**
 * The ways in which a client can lose a real server's data. The server fills in an article's `slug`, refuses a stale
 * `lock_version`, gives only the `fields` that it is asked for, and lists summaries. An article lists its tags, and a tag
 * links to its articles, two to a page.
 */
export function lossTests({ backend, Adapter, Serializer }) {
  function newStore({ adapter, serializer } = {}) {
    const attrs = { tags: { serialize: true }, articles: { serialize: true } };
    return new Store({
      models,
      adapters: { application: Adapter.extend({ host: backend.host, namespace: 'api' }, adapter ?? {}) },
      serializers: { application: Serializer.extend({ attrs, ...serializer }) },
    });
  }

  /** An article as the server has it. */
  async function onServer(id) {
    const article = await newStore().findRecord('article', id);
    const { title, body, slug, isPublic } = article;
    return {
      title,
      body,
      slug,
      isPublic,
      project: article.belongsTo('project').id(),
      tags: article.hasMany('tags').ids(),
    };
  }

  async function seed() {
    const store = newStore();
    const create = (type, fields) => store.createRecord(type, fields).save();
    const project = await create('project', { name: 'Blog' });
    const tags = [await create('tag', { name: 'a' }), await create('tag', { name: 'b' })];
    const { id } = await create('article', { title: 'First', body: 'Text', isPublic: false, project, tags });
    return { id, before: await onServer(id) };
  }

  const update = async (id, fields) => Object.assign(await newStore().findRecord('article', id), fields).save();

  describe('loses nothing', () => {
    const PARTS = {
      'a summary': async (store, id) => (await store.findAll('article')).find((article) => article.id === id),
      'a sparse answer': (store, id) => store.findRecord('article', id, { fields: ['title'] }),
    };
    for (const [what, find] of Object.entries(PARTS)) {
      test(`when ${what} is saved, which sendUnknown would`, async () => {
        const { id, before } = await seed();
        await Object.assign(await find(newStore(), id), { title: 'Second' }).save();
        assert.deepEqual(await onServer(id), { ...before, title: 'Second' });

        const serializer = { sendUnknown: true, attrs: { lockVersion: { serialize: false } } };
        await (await find(newStore({ serializer }), id)).save();
        assert.equal((await onServer(id)).project, null);
      });
    }

    test('when related records have been unloaded', async () => {
      const { id, before } = await seed();
      const store = newStore();
      await store.findRecord('project', before.project);
      const article = await store.findRecord('article', id);
      await article.tags;
      store.unloadAll('project');
      store.unloadAll('tag');
      await Object.assign(article, { title: 'Second' }).save();

      assert.deepEqual(await onServer(id), { ...before, title: 'Second' });
    });

    test('when a list is known only in part, whether or not it is edited', async () => {
      const store = newStore();
      const create = (type, fields) => store.createRecord(type, fields).save();
      const tag = await create('tag', { name: 'popular' });
      const ids = [];
      for (const title of 'ABCD') ids.push((await create('article', { title, tags: title === 'D' ? [] : [tag] })).id);
      const tagged = async () => (await Promise.all(ids.map(onServer))).map(({ tags }) => tags.length);

      const other = newStore();
      const [known, added] = [await other.findRecord('article', ids[0]), await other.findRecord('article', ids[3])];
      const [partial] = await known.tags;
      await Object.assign(partial, { name: 'renamed' }).save();
      assert.deepEqual(await tagged(), [1, 1, 1, 0]);

      partial.articles = [known, added];
      await partial.save();
      assert.deepEqual(await tagged(), [1, 1, 1, 1]);
    });

    test('to a double click, of what the server fills in', async () => {
      const article = newStore().createRecord('article', { title: 'Two Clicks' });
      await Promise.all([article.save(), article.save()]);

      assert.deepEqual([article.slug, (await onServer(article.id)).slug], ['two-clicks', 'two-clicks']);
    });

    test('to quick saves, which pass the lock', async () => {
      const { id, before } = await seed();
      const article = await newStore().findRecord('article', id);
      await Promise.all(['A', 'B', 'C'].map((title) => Object.assign(article, { title }).save()));

      assert.deepEqual(await onServer(id), { ...before, title: 'C' });
    });

    test("of a second writer's, with a lock", async () => {
      const { id, before } = await seed();
      const article = await newStore().findRecord('article', id);
      await update(id, { body: 'Theirs' });
      await assert.rejects(Object.assign(article, { title: 'Mine' }).save(), ConflictError);
      await (await article.reload()).save();

      assert.deepEqual(await onServer(id), { ...before, title: 'Mine', body: 'Theirs' });
    });

    test("of a second writer's, with a lock, after a time offline", async (t) => {
      const { id, before } = await seed();
      const app = await offlineApp(t, backend, (host) => newStore({ adapter: { host } }));
      const article = await app.store.findRecord('article', id);
      await app.disconnect('article');
      await Object.assign(article, { title: 'Mine' }).save();
      await update(id, { title: 'Theirs', body: 'Theirs' });
      await app.reload();
      assert.deepEqual(await app.reconnect(), ['conflict']);
      const [entry] = app.outbox.entries;
      assert.deepEqual(
        entry.conflicts.map(({ field, mine, theirs }) => [field, mine, theirs]),
        [['title', 'Mine', 'Theirs']],
      );

      await entry.retry();
      await app.outbox.send();
      assert.deepEqual(await onServer(id), { ...before, title: 'Mine', body: 'Theirs' });
    });

    test("of a second writer's, with changedOnly", async () => {
      const { id, before } = await seed();
      const article = await newStore({ serializer: { changedOnly: true } }).findRecord('article', id);
      await update(id, { body: 'Theirs', project: null, tags: [] });
      await Object.assign(article, { title: 'Mine' }).save();

      assert.deepEqual(await onServer(id), { ...before, title: 'Mine', body: 'Theirs', project: null, tags: [] });
    });

    test("of a long poll's news", async (t) => {
      const { id } = await seed();
      const store = newStore();
      const article = await store.findRecord('article', id);
      // These servers take one request at a time, so the poll waits on its way there.
      const { fetch } = globalThis;
      let release;
      const released = new Promise((resolve) => (release = resolve));
      t.mock.method(globalThis, 'fetch', async (url, init) => {
        if (url.includes('wait=')) await released;
        return fetch(url, init);
      });
      const polling = store.query('article', { wait: 60 });
      await article.reload();
      await update(id, { title: 'News' });
      release();
      await polling;

      assert.equal(article.title, 'News');
    });

    test('to a 401 for which handleResponse returns nothing', async () => {
      const { id, before } = await seed();
      const adapter = {
        handleResponse(status, ...rest) {
          if (status !== 401) return this._super(status, ...rest);
        },
      };
      const store = newStore({ adapter });
      const article = await store.findRecord('article', id);
      store.adapterFor('article').headers = { Authorization: 'Bearer expired' };

      await assert.rejects(Object.assign(article, { title: 'Mine' }).save(), UnauthorizedError);
      assert.deepEqual([article.hasDirtyAttributes, await onServer(id)], [true, before]);
    });
  });
}
