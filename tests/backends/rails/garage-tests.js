import assert from 'node:assert/strict';
import { describe, test } from 'node:test';
import {
  ActiveModelAdapter,
  ActiveModelSerializer,
  attr,
  belongsTo,
  hasMany,
  Model,
  Store,
} from '../../../dist/core/index.js';

const name = attr('string');
const vehicle = Model.extend({ name, garage: belongsTo('garage', { async: true, inverse: 'vehicles' }) });
const models = {
  vehicle,
  truck: vehicle.extend(),
  bay: Model.extend({ name, garage: belongsTo('garage', { async: true, inverse: 'bays' }) }),
  tag: Model.extend({ name }),
  garage: Model.extend({
    name,
    vehicles: hasMany('vehicle', { async: true, inverse: 'garage' }),
    bays: hasMany('bay', { async: true, inverse: 'garage' }),
    tags: hasMany('tag', { async: true, inverse: null }),
  }),
};
const nested = { serialize: 'nested' };

/** A garage nests children of which Rails needs to be told more than their fields. */
export function garageTests(backend) {
  const newStore = () =>
    new Store({
      models,
      adapters: { application: ActiveModelAdapter.extend({ host: backend.host, namespace: 'api' }) },
      serializers: {
        garage: ActiveModelSerializer.extend({ attrs: { vehicles: nested, bays: nested, tags: nested } }),
        bay: ActiveModelSerializer.extend({ primaryKey: 'code' }),
      },
    });
  const namesOnServer = async ({ id }, field) =>
    (await (await newStore().findRecord('garage', id))[field]).map(
      (record) => `${record.constructor.modelName} ${record.name}`,
    );

  describe('nested attributes', () => {
    test('create a child of a subclass', async () => {
      const store = newStore();
      const vehicles = [store.createRecord('vehicle', { name: 'A' }), store.createRecord('truck', { name: 'B' })];
      const garage = await store.createRecord('garage', { vehicles }).save();

      assert.deepEqual(await namesOnServer(garage, 'vehicles'), ['vehicle A', 'truck B']);
      assert.deepEqual([...(await garage.vehicles)], vehicles);
    });

    test('change and destroy a child whose primary key has another name', async () => {
      const store = newStore();
      const bays = ['A', 'B'].map((name) => store.createRecord('bay', { name }));
      const garage = await store.createRecord('garage', { bays }).save();
      bays[0].deleteRecord();
      bays[1].name = 'C';
      await garage.save();

      assert.deepEqual(await namesOnServer(garage, 'bays'), ['bay C']);
    });

    test('add a saved record to a list with no inverse, and take one out', async () => {
      const store = newStore();
      const garage = await store.createRecord('garage', { tags: [store.createRecord('tag', { name: 'a' })] }).save();
      const tags = await garage.tags;
      tags.push(await store.createRecord('tag', { name: 'b' }).save(), store.createRecord('tag', { name: 'c' }));
      await garage.save();
      assert.deepEqual(await namesOnServer(garage, 'tags'), ['tag a', 'tag b', 'tag c']);

      tags.shift();
      await garage.save();
      assert.deepEqual([await namesOnServer(garage, 'tags'), garage.hasChanges], [['tag b', 'tag c'], false]);
    });
  });

  test("a create that is redirected to its owner does not take the owner's id", async () => {
    const store = newStore();
    const garage = await store.createRecord('garage', { name: 'Main' }).save();
    const other = store.push(store.normalize('bay', { code: garage.id, name: 'Other' }));
    const bay = store.createRecord('bay', { name: 'New', garage });
    await assert.rejects(bay.save(), /createRecord 'bay'/);

    assert.deepEqual([bay.id, other.name, store.peekRecord('bay', garage.id) === other], [null, 'Other', true]);
  });
}
