import assert from 'node:assert/strict';
import { describe, test } from 'node:test';
import {
  attr,
  belongsTo,
  DjangoAdapter,
  DjangoSerializer,
  InvalidError,
  Model,
  Store,
} from '../../../dist/core/index.js';

const models = {
  shop: Model.extend({ slug: attr('string') }),
  receipt: Model.extend({
    message: attr('string'),
    amount: attr('number'),
    paidAt: attr('date'),
    shop: belongsTo('shop', { async: true, inverse: null }),
  }),
};

/** Receipts come two to a custom page, and link to their shop by its slug. */
export function readingTests(backend) {
  const newStore = (adapter = {}) =>
    new Store({
      models,
      adapters: { application: DjangoAdapter.extend({ host: backend.host, namespace: 'api' }, adapter) },
      serializers: { application: DjangoSerializer.extend({ hyperlinked: true }) },
    });
  const ajax = (path, method, data) =>
    newStore().adapterFor('application').ajax(`${backend.host}/api/${path}/`, method, { data });

  async function seedReceipts() {
    const ids = [];
    for (const message of 'ABCDE') ids.push((await ajax('receipts', 'POST', { message })).id);
    return ids;
  }

  describe('reading', () => {
    test('a custom page serves query, loadNextPage and queryRecord', async () => {
      const ids = await seedReceipts();
      const receipts = await newStore().query('receipt', { ids });
      while (receipts.hasNextPage) await receipts.loadNextPage();

      assert.equal(receipts.map(({ message }) => message).join(''), 'ABCDE');
      assert.equal((await newStore().queryRecord('receipt', { ids })).message, 'A');
    });

    test('a coalesced find gets more records than a page holds', async () => {
      const store = newStore({ coalesceFindRequests: true });
      const receipts = await Promise.all((await seedReceipts()).map((id) => store.findRecord('receipt', id)));
      assert.equal(receipts.map(({ message }) => message).join(''), 'ABCDE');
    });

    test('microseconds, a long decimal and a hyperlink by slug outlast a save', async () => {
      const fields = { message: 'Tyres', amount: '0.12345678901234567891', paid_at: '2025-03-09T14:30:00.123456Z' };
      const given = await ajax('receipts', 'POST', fields);
      const receipt = await newStore().findRecord('receipt', given.id);
      assert.equal((await receipt.shop).id, '1');
      await Object.assign(receipt, { message: 'Oil' }).save();

      assert.deepEqual(await ajax(`receipts/${given.id}`), { ...given, ...fields, message: 'Oil' });
    });

    test('a foreign key that was never set takes its default', async () => {
      const receipt = await newStore().createRecord('receipt', { message: 'Oil' }).save();
      assert.equal((await receipt.shop).slug, 'corner');
    });

    test('an error lands on a field named message', async () => {
      const receipt = newStore().createRecord('receipt');
      await assert.rejects(receipt.save(), InvalidError);
      assert.deepEqual([...receipt.errors], [{ attribute: 'message', message: 'This field is required.' }]);
    });
  });
}
