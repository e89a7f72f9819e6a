import assert from 'node:assert/strict';
import { test } from 'node:test';
import { attr, hasMany, Transform } from '../../../dist/core/index.js';
import { memoryBackend } from '../../../dist/persist/index.js';
import { eventually, ids, PAINT, rejection, reply, setupSite, SWEEP, titles, travel, wrapped } from './support/site.js';

async function visited(t, options) {
  const site = await setupSite(t, options);
  site.server.on('GET /tasks', [PAINT, SWEEP]);
  await site.visit(({ store }) => store.findAll('task'));
  return site;
}

const storedTitles = async (site) => titles(await site.offline().store.findAll('task'));

test('one save writes one row, and an edit or a repeated read none', async (t) => {
  const written = [];
  const backend = wrapped(memoryBackend(), ({ put }) => ({ put: (key, row) => written.push(key) && put(key, row) }));
  const { server, open } = await visited(t, { backend });
  server.on('PUT /tasks/1', reply(204));
  written.length = 0;
  const { store, storage } = open();
  const [task] = await store.findAll('task', { reload: true });
  task.title = 'Paint twice';
  await storage.flush();
  assert.deepEqual(written, []);

  await task.save();
  await storage.flush();
  assert.deepEqual(written, ['server:record:task:1']);
});

test('saves and pushes are stored, and edits and new records are not', async (t) => {
  const site = await visited(t);
  site.server.on('POST /tasks', { id: 3 });
  site.server.on('PUT /tasks/2', reply(422, { errors: [] }));
  await site.visit(async ({ store, load }) => {
    const [paint, sweep] = await store.findAll('task', { reload: true });
    await store.createRecord('task', { title: 'Mow' }).save();
    await rejection(Object.assign(sweep, { title: 'Refused' }).save());
    load('task', { id: 1, title: 'Pushed' });
    paint.title = 'Unsaved';
    store.createRecord('task', { title: 'New' });
  });

  assert.deepEqual(await storedTitles(site), ['Pushed', 'Sweep', 'Mow']);
});

test('an object that the app has changed in place is stored as the server gave it', async (t) => {
  const site = await setupSite(t);
  await site.visit(({ load }) => load('task', { id: 1, data: { tags: ['a'] } }).data.tags.push('b'));

  assert.deepEqual((await site.offline().store.findRecord('task', 1)).data, { tags: ['a'] });
});

test('values come back as they were, and one that cannot is unknown, with a warning', async (t) => {
  class Money {
    constructor(cents) {
      this.cents = cents;
    }
  }
  const money = Transform.extend({ deserialize: (cents) => new Money(cents), serialize: ({ cents }) => cents });
  const models = { price: () => ({ cost: attr('money'), data: attr(), other: attr() }) };
  const site = await setupSite(t, { models, transforms: { money } });
  const data = { at: new Date(5), big: 2n ** 70n, odd: [NaN, -0, undefined], mark: { $: 'date', value: 1 } };
  const attributes = { cost: new Money(250), data, other: new Map() };
  await site.visit(({ store }) => store.push({ data: { type: 'price', id: '1', attributes } }));
  const price = await site.offline().store.findRecord('price', 1);

  assert.deepEqual([price.cost, price.data, price.other], [new Money(250), data, undefined]);
  assert.match(site.warnings()[0], /price\.other cannot be stored/);
});

test('neither what is omitted, nor a header, nor the text of a query reaches the disk', async (t) => {
  const site = await setupSite(t, { adapter: { headers: { authorization: 'secret' } } });
  site.server.on('GET /users', [{ id: 5, name: 'Ada', token: 'secret' }]);
  site.server.on('GET /projects', [{ id: 'secret', name: 'secret' }]);
  const omit = ['user.token', 'project'];
  await site.visit(
    async ({ store, load }) => {
      await Promise.all([store.query('user', { key: 'secret' }), store.findAll('project')]);
      load('task', { ...PAINT, project: 'secret' });
    },
    { omit },
  );
  assert.doesNotMatch(JSON.stringify(await site.rows()), /secret/);

  const [{ name, token }] = await site.offline({ omit }).store.query('user', { key: 'secret' });
  assert.deepEqual([name, token], ['Ada', undefined]);
});

test('what a later release omits leaves the disk', async (t) => {
  const site = await setupSite(t);
  await site.visit(({ load }) => load('user', { id: 5, token: 'secret' }));
  await site.open({ omit: ['user.token'] }).storage.ready;

  assert.doesNotMatch(JSON.stringify(await site.rows()), /secret/);
});

test('a model or field that has gone is passed over, and a new or changed one is unknown', async (t) => {
  const site = await setupSite(t);
  await site.visit(({ load }) => [load('project', { id: 1 }), load('task', { ...PAINT, project: 1, owner: 5 })]);
  const task = () => ({ title: attr(), notes: attr(), owner: hasMany('user', { async: true, inverse: null }) });
  const { store, storage } = site.offline({ models: { task, project: null } });
  const found = await store.findRecord('task', 1);

  assert.deepEqual(
    [found.title, found.notes, found.hasMany('owner').ids(), storage.error],
    ['Paint', undefined, [], null],
  );
});

test('a move reaches the rows of owners that the page has not loaded', async (t) => {
  const site = await setupSite(t);
  await site.visit(({ load }) => {
    for (const task of [PAINT, SWEEP]) load('task', task);
    load('project', { id: 1, tasks: [1] });
    load('project', { id: 2, tasks: [2] });
  });
  await site.visit(({ load }) => load('task', { id: 1, project: 2 }));
  const { store } = site.offline();

  assert.deepEqual(ids((await store.findRecord('project', 1)).tasks), []);
  assert.deepEqual(ids((await store.findRecord('project', 2)).tasks), ['2', '1']);
});

test('a deleted record leaves the disk, and every stored answer and relationship', async (t) => {
  const site = await visited(t);
  await site.visit(({ store, load }) => store.query('task', {}).then(() => load('project', { id: 1, tasks: [1, 2] })));
  await site.visit(({ store }) => store.pushDeletion('task', 1));
  const { store } = site.offline();

  assert.doesNotMatch(JSON.stringify(await site.rows()), /Paint/);
  assert.deepEqual(
    [ids((await store.findRecord('project', 1)).tasks), ids(await store.query('task', {}))],
    [['2'], ['2']],
  );
});

test('a deletion while storage is being read is not undone', async (t) => {
  const { store } = (await visited(t)).offline();
  const finding = store.findAll('task');
  await Promise.resolve();
  store.pushDeletion('task', 1);

  assert.deepEqual(ids(await finding), ['2']);
});

test('a 404 behind a stored record takes it out of the store and of storage', async (t) => {
  const site = await visited(t);
  await site.visit(async ({ store }) => {
    await store.findRecord('task', 1);
    await eventually(() => store.peekRecord('task', 1), null);
  });

  assert.deepEqual(await storedTitles(site), ['Sweep']);
});

test('a whole findAll drops what only storage knew, unless it is edited or the server has just named it', async (t) => {
  const site = await visited(t);
  await site.visit(({ load }) => [3, 4].map((id) => load('task', { id })));
  const held = site.server.hold('GET /tasks');
  await site.visit(async ({ store, load }) => {
    const tasks = await store.findAll('task');
    tasks[0].title = 'Mine';
    load('project', { id: 1, tasks: [3] });
    load('task', { id: 4 });
    (await held).answer([]);
    await eventually(() => ids(tasks), ['1', '3', '4']);
  });

  assert.deepEqual(ids(await site.offline().store.findAll('task')).sort(), ['1', '3', '4']);
});

test('a findAll with a next page or adapterOptions drops nothing', async (t) => {
  const site = await visited(t);
  site.server.on('GET /tasks', [], reply(200, [PAINT], { link: '</more>; rel="next"' }));
  await site.visit(({ store }) => store.findAll('task', { adapterOptions: { mine: true } }));
  await site.visit(({ store }) => store.findAll('task', { reload: true }));

  assert.equal((await site.offline().store.findRecord('task', 2)).title, 'Sweep');
});

test('unloading leaves storage alone, even before the record is written', async (t) => {
  const site = await visited(t);
  site.isDown = true;
  const { store, load } = site.open();
  load('task', { id: 1, title: 'Newer' }).unloadRecord();
  store.unloadAll('task');

  assert.equal((await store.findRecord('task', 1)).title, 'Newer');
});

test('a created record takes nothing from the row of an earlier one with its id', async (t) => {
  const site = await visited(t);
  site.server.on('POST /tasks', { id: 1 });
  await site.visit(({ store }) => store.createRecord('task', { title: 'Mow' }).save());
  const { title, priority } = await site.offline().store.findRecord('task', 1);

  assert.deepEqual([title, priority ?? null], ['Mow', null]);
});

test('a clock that is put back does not keep new data out', async (t) => {
  const site = await visited(t);
  travel(t, -3_600_000);
  await site.visit(({ load }) => load('task', { id: 1, title: 'Newer' }));

  assert.deepEqual(await storedTitles(site), ['Newer', 'Sweep']);
});
