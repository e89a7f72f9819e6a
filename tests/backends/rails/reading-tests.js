import assert from 'node:assert/strict';
import { describe, test } from 'node:test';
import {
  ActiveModelAdapter,
  ActiveModelSerializer,
  attr,
  belongsTo,
  hasMany,
  InvalidError,
  Model,
  Store,
} from '../../../dist/core/index.js';

const vehicle = Model.extend({
  name: attr('string'),
  garage: belongsTo('garage', { async: true, inverse: 'vehicles' }),
});
const models = {
  vehicle,
  truck: vehicle.extend(),
  garage: Model.extend({ name: attr('string'), vehicles: hasMany('vehicle', { async: true, inverse: 'garage' }) }),
  receipt: Model.extend({
    message: attr('string'),
    amount: attr('number'),
    paidAt: attr('date'),
    printedAt: attr('date'),
    subject: belongsTo('vehicle', { async: true, inverse: null, polymorphic: true }),
  }),
};

const names = (records) => records.map((record) => `${record.constructor.modelName} ${record.name}`);

export function readingTests(backend) {
  const newStore = (adapter = {}) =>
    new Store({
      models,
      adapters: { application: ActiveModelAdapter.extend({ host: backend.host, namespace: 'api' }, adapter) },
      serializers: { receipt: ActiveModelSerializer.extend({ attrs: { printedAt: { serialize: false } } }) },
    });
  const ajax = (path, method, data) =>
    newStore().adapterFor('application').ajax(`${backend.host}/api/${path}`, method, { data });
  const create = async (name, fields) => (await ajax(`${name}s`, 'POST', { [name]: fields }))[name];

  describe('reading', () => {
    const VEHICLES = ['vehicle A', 'truck B', 'truck C', 'vehicle D', 'truck E'];
    const seedGarage = () =>
      create('garage', {
        vehicles_attributes: VEHICLES.map((text) => ({ name: text.at(-1), type: text[0] === 't' ? 'Truck' : null })),
      });
    const queryForNextPage = ({ offset = 0 }, { meta, length }) =>
      offset + length < meta.total ? { offset: offset + length } : null;

    test('bare ids find the sideloaded records of a subclass', async () => {
      const garage = await newStore().findRecord('garage', (await seedGarage()).id);
      assert.deepEqual(names(garage.hasMany('vehicles').value()), VEHICLES);
    });

    test('a coalesced find gets more records than a page holds', async () => {
      const store = newStore({ coalesceFindRequests: true, queryForNextPage });
      const garage = store.push(store.normalize('garage', await seedGarage()));
      assert.deepEqual(names(await garage.vehicles), VEHICLES);
    });

    test('a query pages by offset', async () => {
      await seedGarage();
      const vehicles = await newStore({ queryForNextPage }).query('vehicle', {});
      while (vehicles.hasNextPage) await vehicles.loadNextPage();
      assert.deepEqual([vehicles.length, names(vehicles.slice(-5))], [vehicles.meta.total, VEHICLES]);
    });

    test("microseconds, a long decimal and a subclass's base type outlast a save", async () => {
      const truck = await create('vehicle', { type: 'Truck' });
      const given = await create('receipt', {
        message: 'Tyres',
        amount: '0.12345678901234567891',
        paid_at: '2025-03-09T14:30:00.123456Z',
        subject_id: truck.id,
        subject_type: 'Vehicle',
      });
      const receipt = await newStore().findRecord('receipt', given.id);
      assert.equal((await receipt.subject).constructor.modelName, 'truck');
      await Object.assign(receipt, { message: 'Oil' }).save();

      assert.deepEqual((await ajax(`receipts/${given.id}`)).receipt, { ...given, message: 'Oil' });
    });

    test('a time is read as Rails prints it', async () => {
      const { id, printed_at: printed } = await create('receipt', { message: 'Oil', paid_at: '2025-03-09T14:30Z' });
      assert.match(printed, / CET \+01:00$/);
      assert.deepEqual((await newStore().findRecord('receipt', id)).printedAt, new Date('2025-03-09T14:30Z'));
    });

    test('an error lands on a field named message', async () => {
      const receipt = newStore().createRecord('receipt');
      await assert.rejects(receipt.save(), InvalidError);
      assert.deepEqual([...receipt.errors], [{ attribute: 'message', message: "can't be blank" }]);
    });
  });
}
