// What real servers make of these forms is in tests/backends.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import * as larder from '../../../dist/core/index.js';
import { Draft } from '../../../dist/draft/index.js';
import { Fragment, fragment, fragmentArray } from '../../../dist/fragments/index.js';
import { saveAll } from '../../../dist/save-all/index.js';
import { reply } from './serve.js';
import { tracker } from './tracker.js';

const { attr, hasMany, Model } = larder;
const photo = {
  title: attr('string'),
  image: attr(),
  extra: attr({ deep: true }),
  users: hasMany('user', { async: false, inverse: null }),
};
const RAILS = { Adapter: larder.ActiveModelAdapter, Serializer: larder.ActiveModelSerializer };
const DJANGO = { Adapter: larder.DjangoAdapter, Serializer: larder.DjangoSerializer };
const JSON_API = { Adapter: larder.JSONAPIAdapter, Serializer: larder.JSONAPISerializer };

const fileOf = (name = 'a.txt') => new File(['words'], name);

async function setup(t, options = {}) {
  const app = await tracker(t, { models: { photo }, ...options });
  for (const route of ['POST /photos', 'POST /photos/'])
    app.server.on(route, options.Adapter === RAILS.Adapter ? { photo: { id: 1 } } : { id: 1 });
  for (const route of ['PUT /photos/1', 'PATCH /photos/1', 'PATCH /photos/1/']) app.server.on(route, reply(204));
  /** The last request's form, with each file as its name. */
  async function sent() {
    const { text, headers } = app.server.last;
    const form = await new Response(text, { headers }).formData();
    return [...form].map(([key, value]) => `${key}=${value.name ?? value}`);
  }
  return { ...app, sent, create: (fields) => app.store.createRecord('photo', fields).save() };
}

const extra = { at: new Date(0), tags: ['a', 'b'], points: [{ x: 1 }, { x: 2 }] };
const ISO = '1970-01-01T00:00:00.000Z';
const FORMS = {
  REST: [
    {},
    `image=a.txt extra[at]=${ISO} extra[tags][]=a extra[tags][]=b extra[points][0][x]=1 extra[points][1][x]=2`,
  ],
  Rails: [
    RAILS,
    `photo[image]=a.txt photo[extra][at]=${ISO} photo[extra][tags][]=a photo[extra][tags][]=b photo[extra][points][][x]=1 photo[extra][points][][x]=2`,
  ],
  Django: [
    DJANGO,
    `image=a.txt extra=${JSON.stringify(extra)} extra.at=${ISO} extra.tags=a extra.tags=b extra.points[0]x=1 extra.points[1]x=2`,
  ],
};
for (const [name, [options, expected]] of Object.entries(FORMS)) {
  test(`a file makes the request a form, whatever type the adapter names: ${name}`, async (t) => {
    const headers = { 'Content-Type': 'application/json', authorization: 'Token' };
    const { server, sent, create } = await setup(t, { ...options, adapter: { headers } });
    await create({ image: fileOf(), extra });
    assert.deepEqual([await sent(), server.last.headers.authorization], [expected.split(' '), 'Token']);
  });
}

const FILES = {
  'a Blob': [new Blob(['words']), ['image=blob']],
  'a list of files': [
    [fileOf('a'), fileOf('b')],
    ['image[]=a', 'image[]=b'],
  ],
  'a file inside an object': [{ large: fileOf('a') }, ['image[large]=a']],
  'a file that a picker has added to': [Object.assign(fileOf('a'), { preview: 'x', toJSON: () => 'x' }), ['image=a']],
};
for (const [what, [image, expected]] of Object.entries(FILES)) {
  test(`${what} is sent, from a draft too`, async (t) => {
    const { store, sent, create } = await setup(t);
    await create({ image });
    assert.deepEqual(await sent(), expected);

    store.unloadAll();
    const draft = new Draft(store);
    draft.createRecord('photo', { image });
    await draft.save();
    assert.deepEqual(await sent(), expected);
  });
}

test('a file in a fragment is sent', async (t) => {
  const scan = Fragment.extend({ name: attr('string'), file: attr() });
  const models = { photo: { front: fragment('scan'), others: fragmentArray('scan') }, scan };
  const { sent, create } = await setup(t, { models });
  await create({ front: { name: 'A', file: fileOf('a') }, others: [{ name: 'B', file: fileOf('b') }] });
  assert.deepEqual(await sent(), ['front[name]=A', 'front[file]=a', 'others[0][name]=B', 'others[0][file]=b']);
});

test('an update sends an emptied value as blank, and leaves out an untouched one that a form would alter', async (t) => {
  const { load, sent } = await setup(t);
  const record = load('photo', { id: 1, title: 'Shed', extra: { width: 3 }, users: [load('user', { id: 1 }).id] });
  await Object.assign(record, { title: null, image: fileOf(), users: [] }).save();
  assert.deepEqual(await sent(), ['title=', 'image=a.txt', 'users[]=']);
});

test("Django's update is a PATCH, since a form's PUT resets what it lacks", async (t) => {
  const { server, load } = await setup(t, DJANGO);
  await Object.assign(load('photo', { id: 1 }), { image: fileOf() }).save();
  assert.deepEqual(server.log, ['PATCH /photos/1/']);
});

const UNSENDABLE = {
  'an empty list in an attribute': [{}, { extra: { tags: [] } }, 'extra[tags]'],
  'a key with a bracket': [{}, { extra: { 'a][b': 1 } }, 'extra'],
  'objects that Rails would join': [RAILS, { extra: [{ a: 1 }, { b: 2 }] }, 'photo[extra]'],
  'an emptied hasMany, in Django': [DJANGO, { users: [] }, 'users'],
};
for (const [what, [options, fields, key]] of Object.entries(UNSENDABLE)) {
  test(`${what} fails the save unsent, and keeps the edits`, async (t) => {
    const { server, load } = await setup(t, options);
    const record = load('photo', { id: 1, users: [load('user', { id: 1 }).id] });
    const saving = Object.assign(record, fields, { image: fileOf() }).save();
    await assert.rejects(saving, ({ message }) => message.startsWith(`'${key}' cannot go in the same request`));
    assert.deepEqual([server.log, record.image.name, record.hasChanges], [[], 'a.txt', true]);
  });
}

test('JSON:API refuses a file, in an atomic request too, and sends nothing', async (t) => {
  const { store, server } = await setup(t, JSON_API);
  const record = store.createRecord('photo', { image: fileOf() });
  await assert.rejects(record.save(), /has a file, which JSON:API cannot hold/);
  await assert.rejects(saveAll([record], { atomic: true }), ({ failed }) => /has a file/.test(failed[0].error));
  assert.deepEqual([server.log, record.isNew], [[], true]);
});

test("an app's own form is left as it is", async (t) => {
  const adapter = {
    ajaxOptions(url, method, { data }) {
      const form = new FormData();
      form.append('own', data.data.attributes.image);
      return { ...this._super(url, method, { data: form }), data };
    },
  };
  const { server, sent, create } = await setup(t, { ...JSON_API, adapter });
  server.on('POST /photos', { data: { type: 'photos', id: '1' } });
  await create({ image: fileOf() });
  assert.deepEqual(await sent(), ['own=a.txt']);
});

test("an action's data may hold a file", async (t) => {
  const { store, server, sent } = await setup(t);
  server.on('POST /photos/import', {});
  await store.invoke('photo', 'import', { data: { sheet: fileOf(), dry: true, note: null } });
  assert.deepEqual(await sent(), ['sheet=a.txt', 'dry=true', 'note=']);
});

test('the memory backend keeps the file', async () => {
  const models = { photo: Model.extend({ image: attr(), scan: attr('string') }) };
  const store = new larder.Store({ models, adapters: { application: larder.MemoryAdapter } });
  const record = await store.createRecord('photo', { image: fileOf('a'), scan: fileOf('b') }).save();
  const [{ image, scan }] = store.adapterFor('photo').backend.records('photo');
  assert.deepEqual([image.name, await scan.text(), record.image.name, record.hasChanges], ['a', 'words', 'a', false]);
});
