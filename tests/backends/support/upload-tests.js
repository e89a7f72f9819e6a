import assert from 'node:assert/strict';
import { describe, test } from 'node:test';
import {
  attr,
  belongsTo,
  EmbeddedRecordsMixin,
  hasMany,
  InvalidError,
  Model,
  Store,
} from '../../../dist/core/index.js';
import { Draft } from '../../../dist/draft/index.js';
import { offlineApp } from './offline.js';

const models = {
  album: Model.extend({ name: attr('string'), photos: hasMany('photo', { async: false, inverse: 'album' }) }),
  photo: Model.extend({
    altText: attr('string'),
    image: attr('string'),
    imageHex: attr('string'),
    isPublic: attr('boolean'),
    rank: attr('number'),
    takenAt: attr('date'),
    details: attr(),
    album: belongsTo('album', { async: true, inverse: 'photos' }),
    tags: hasMany('tag', { async: true, inverse: null }),
  }),
  tag: Model.extend({ name: attr('string') }),
};

const fileOf = (hex) => new File([Buffer.from(hex, 'hex')], 'shed.png', { type: 'image/png' });

/**
 * The server takes a photo's `image` only as a file, and answers with its URL and its bytes. An album carries its photos,
 * as `photos` says.
 */
export function uploadTests({ backend, Adapter, Serializer, photos }) {
  const newStore = (host = backend.host) =>
    new Store({
      models,
      adapters: { application: Adapter.extend({ host, namespace: 'api' }) },
      serializers: {
        album: Serializer.extend(EmbeddedRecordsMixin, { attrs: { photos } }),
        photo: Serializer.extend({
          attrs: { tags: { serialize: true }, imageHex: { serialize: false } },
          // The manual's recipe.
          serializeAttribute(snapshot, json, name, meta) {
            if (name !== 'image' || typeof snapshot.attr(name) !== 'string') this._super(snapshot, json, name, meta);
          },
        }),
      },
    });

  async function onServer({ id }) {
    const photo = await newStore().findRecord('photo', id);
    const fields = photo.getProperties('altText', 'imageHex', 'isPublic', 'rank', 'takenAt', 'details');
    return { ...fields, album: photo.belongsTo('album').id(), tags: photo.hasMany('tags').ids() };
  }

  async function fullFields(store) {
    const create = (type, fields) => store.createRecord(type, fields).save();
    const tags = [await create('tag', { name: 'a' }), await create('tag', { name: 'b' })];
    const album = await create('album', { name: 'Garden', photos: [] });
    const details = { lens: 'wide', people: [{ name: 'Ada', roles: ['a', 'b'] }, { name: 'Bo' }] };
    const fields = { altText: 'A shed & é', isPublic: false, rank: 0, takenAt: new Date(1e12), details };
    return {
      given: { ...fields, album, tags },
      stored: { ...fields, album: album.id, tags: tags.map(({ id }) => id) },
    };
  }

  describe('uploads', () => {
    test('a create carries a file with every kind of field, and the next save is JSON again', async () => {
      const store = newStore();
      const { given, stored } = await fullFields(store);
      const photo = await store.createRecord('photo', { ...given, image: fileOf('00ff0d0a') }).save();

      assert.match(photo.image, /\/files\/shed.*\.png$/);
      assert.deepEqual([photo.hasChanges, await onServer(photo)], [false, { ...stored, imageHex: '00ff0d0a' }]);
      await Object.assign(photo, { rank: 2 }).save();
      assert.deepEqual(await onServer(photo), { ...stored, rank: 2, imageHex: '00ff0d0a' });
    });

    test('an update alters nothing that a form cannot hold, and empties what the app has', async () => {
      const store = newStore();
      const { given, stored } = await fullFields(store);
      const hard = { altText: 'Two\nlines', details: { width: 3, flash: null, people: [] } };
      const photo = await store.createRecord('photo', { ...given, ...hard }).save();
      await Object.assign(photo, { image: fileOf('01'), rank: null, album: null }).save();

      assert.deepEqual(await onServer(photo), { ...stored, ...hard, rank: null, album: null, imageHex: '01' });
    });

    test('a refused upload keeps its file for the next try, in a draft', async () => {
      const store = newStore();
      const photo = await store.createRecord('photo', { altText: 'Old', image: fileOf('01') }).save();
      const draft = new Draft(store);
      const copy = Object.assign(draft.edit(photo), { altText: '', image: fileOf('02') });
      await assert.rejects(copy.save(), InvalidError);
      assert.deepEqual([copy.errors.has('altText'), typeof photo.image], [true, 'string']);

      copy.altText = 'New';
      await draft.save();
      assert.deepEqual([photo.altText, photo.imageHex, draft.hasChanges], ['New', '02', false]);
    });

    test("a child's error lands on that child, with a file or without", async () => {
      for (const image of [fileOf('0a'), undefined]) {
        const store = newStore();
        const children = ['Fine', ''].map((altText) => store.createRecord('photo', { altText, image }));
        const album = store.createRecord('album', { name: 'Sheds', photos: children });
        await assert.rejects(album.save(), InvalidError);

        assert.deepEqual(
          children.map(({ errors }) => errors.mapBy('attribute')),
          [[], ['altText']],
        );
      }
    });

    test("a file that is saved offline outlasts a reload, as does a child's", async (t) => {
      const app = await offlineApp(t, backend, newStore);
      await app.disconnect('album');
      const photoOf = (hex) => app.store.createRecord('photo', { altText: 'Offline', image: fileOf(hex) });
      await photoOf('0d').save();
      await app.store.createRecord('album', { name: 'Offline', photos: [photoOf('0e')] }).save();
      await app.reload();
      assert.deepEqual(await app.reconnect(), []);

      const stored = (await newStore().findAll('photo')).filter(({ altText }) => altText === 'Offline');
      assert.deepEqual(stored.map(({ imageHex }) => imageHex).sort(), ['0d', '0e']);
    });

    test("children's files go in their owner's request", async () => {
      const store = newStore();
      const children = ['0a', '0b'].map((hex) => store.createRecord('photo', { altText: hex, image: fileOf(hex) }));
      const album = await store.createRecord('album', { name: 'Sheds', photos: children }).save();
      children[1].image = fileOf('0c');
      children.push(store.createRecord('photo', { altText: 'No file', album }));
      await album.save();

      const stored = await Promise.all(children.map(onServer));
      assert.deepEqual(
        stored.map((photo) => [photo.altText, photo.imageHex, photo.album]),
        [
          ['0a', '0a', album.id],
          ['0b', '0c', album.id],
          ['No file', null, album.id],
        ],
      );
      assert.ok([album, ...children].every((record) => !record.hasChanges));
    });
  });
}
