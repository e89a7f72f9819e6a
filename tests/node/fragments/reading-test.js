import assert from 'node:assert/strict';
import { describe, test } from 'node:test';
import { attr, belongsTo, JSONSerializer, MemoryAdapter, Model } from '../../../dist/core/index.js';
import { array, Fragment, fragment, fragmentArray } from '../../../dist/fragments/index.js';
import { dirtiness, orderJSON, setupOrders, skus } from './support/orders.js';

describe('reading fragments', () => {
  test('a payload gives instances that know their owners', async (t) => {
    const { store, server } = await setupOrders(t);
    server.on('GET /orders/1', orderJSON());
    const order = await store.findRecord('order', 1);

    assert.ok(order.shipping instanceof store.modelFor('address'));
    assert.equal(order.shipping.order, order);
    assert.equal(order.lines[1].price.line, order.lines[1]);
    assert.deepEqual([skus(order), [...order.labels], order.billing], [['tea', 'jam'], ['gift'], null]);
    assert.deepEqual(
      [store.isFragment('line'), store.isFragment('order'), store.isFragment('x')],
      [true, false, false],
    );
    assert.equal(store.peekAll('address').length, 0);
  });

  test('a field says what it holds as ember-data-model-fragments does, for factories to read', async (t) => {
    const { store, load } = await setupOrders(t);
    const { attributes } = store.modelFor('order');

    assert.deepEqual(
      ['shipping', 'lines', 'labels'].map((name) => attributes.get(name).type),
      ['-mf-fragment$address', '-mf-fragment-array$line', '-mf-array$string'],
    );
    assert.equal(load().lines.type, 'line');
  });

  test('a fragment is made when it is first read, and not by a load or a save', async (t) => {
    let made = 0;
    const price = Fragment.extend({ cents: attr('number'), init: () => void made++ });
    const { server, load } = await setupOrders(t, { models: { price } });
    server.on('PUT /orders/1', orderJSON());
    const order = await load().save();
    assert.equal(made, 0);

    assert.equal(order.lines[0].price, order.lines[0].price);
    assert.equal(made, 1);
  });

  test('a payload updates the same objects, and keeps what it leaves out', async (t) => {
    const { load } = await setupOrders(t);
    const order = load();
    const [{ shipping, lines }, [first]] = [order, order.lines];
    load({ shipping: { city: 'Bodø' }, lines: [{ count: 5 }] });

    assert.ok(order.shipping === shipping && order.lines === lines && lines[0] === first);
    assert.deepEqual(
      [shipping.city, shipping.zip, first.sku, first.count, lines.length],
      ['Bodø', '0150', 'tea', 5, 1],
    );
  });

  test('a payload keeps local edits, and updates what is beside them', async (t) => {
    const { load } = await setupOrders(t);
    const order = load();
    order.shipping.city = 'Bergen';
    order.lines.reverse();
    order.lines[0].price.cents = 1;
    load({ shipping: { city: 'Bodø', zip: '8000' }, lines: [{ count: 7 }, { count: 8, price: { cents: 2 } }] });

    assert.deepEqual([order.shipping.city, order.shipping.zip], ['Bergen', '8000']);
    assert.deepEqual(order.lines.serialize(), [
      { sku: 'jam', count: 8, price: { cents: 1 } },
      { sku: 'tea', count: 7, price: { cents: 300 } },
    ]);
    assert.deepEqual(order.shipping.changedAttributes(), { city: ['Bodø', 'Bergen'] });
  });

  test('an edited list stays whole if it arrives with another length, then and later', async (t) => {
    const { load } = await setupOrders(t);
    const order = load();
    order.lines[0].count = 9;
    const mine = order.lines.serialize();
    for (const count of [1, 3]) load({ lines: [{ sku: 'oat', count }, ...orderJSON().lines] });
    assert.deepEqual(order.lines.serialize(), mine);

    order.rollbackAttributes();
    assert.deepEqual(skus(order), ['oat', 'tea', 'jam']);
  });

  test('an edited list stays whole if its members arrive in other places', async (t) => {
    const { load } = await setupOrders(t);
    const order = load();
    order.lines[0].count = 9;
    const mine = order.lines.serialize();
    load({ lines: orderJSON().lines.reverse() });
    assert.deepEqual(order.lines.serialize(), mine);

    order.rollbackAttributes();
    assert.deepEqual(skus(order), ['jam', 'tea']);
  });

  test('a payload that has what the app made cleans it', async (t) => {
    const { load } = await setupOrders(t);
    const order = load();
    const oat = order.lines.createFragment({ sku: 'oat' });
    load({ lines: [...orderJSON().lines, { sku: 'oat' }] });

    assert.equal(order.lines[2], oat);
    assert.deepEqual(dirtiness(order, oat), [false, false]);
  });

  test('older data never wins', async (t) => {
    const { server, load } = await setupOrders(t);
    const order = load();
    const held = server.hold('GET /orders/1');
    const reloading = order.reload();
    const { answer } = await held;
    load({ shipping: { city: 'Bodø' } });
    answer(orderJSON());
    await reloading;

    assert.equal(order.shipping.city, 'Bodø');
  });

  for (const [changes, message] of [
    [{ shipping: 'Oslo' }, /order\.shipping holds 'address' fragments, but got a string/],
    [{ shipping: [{}] }, /order\.shipping .* a list/],
    [{ lines: {} }, /order\.lines is a list of fragments, but got an object/],
    [{ lines: [null] }, /order\.lines .* null/],
    [{ lines: [{ price: 3 }] }, /order\.lines\.price .* a number/],
    [{ labels: 'gift' }, /order\.labels is a list, but got a string/],
  ]) {
    test(`${JSON.stringify(changes)} is refused whole, by its field's name`, async (t) => {
      const { load } = await setupOrders(t);
      const order = load();
      assert.throws(() => load({ note: 'Other', ...changes }), message);
      assert.equal(order.note, 'Ring twice');
    });
  }

  test("a serializer is the fragment's own, else -fragment, and never the application's", async (t) => {
    const upper = JSONSerializer.extend({ keyForAttribute: (name) => name.toUpperCase() });
    const address = JSONSerializer.extend({ attrs: { city: 'town' } });
    const { store, load } = await setupOrders(t, { serializers: { address, '-fragment': upper } });
    const json = { shipping: { town: 'Bodø', zip: '1' }, lines: [{ SKU: 'tea', COUNT: 1, PRICE: { CENTS: 3 } }] };
    const order = load(json);
    const { shipping, lines } = order.serialize();

    assert.deepEqual([order.shipping.city, order.lines[0].price.cents], ['Bodø', 3]);
    assert.deepEqual({ shipping, lines }, json);
    assert.ok(store.serializerFor('line') instanceof upper);

    const other = await setupOrders(t, { serializers: { application: upper } });
    assert.equal(other.store.serializerFor('line').keyForAttribute('sku'), 'sku');
  });

  test('a snapshot has snapshots of the fragments, as they were', async (t) => {
    const order = (await setupOrders(t)).load();
    const snapshot = order._createSnapshot();
    order.shipping.city = 'Bergen';
    order.labels.push('rush');

    assert.deepEqual([snapshot.attr('shipping').attr('city'), snapshot.attr('labels')], ['Oslo', ['gift']]);
    assert.equal(snapshot.attr('lines')[1].attr('price').record, order.lines[1].price);
    assert.deepEqual(JSON.parse(JSON.stringify(order)).lines, orderJSON().lines);
  });

  test('a default is copied for each record, and is no edit', async (t) => {
    const order = Model.extend({
      shipping: fragment('address', { defaultValue: { city: 'Oslo' } }),
      lines: fragmentArray('line', { defaultValue: () => [{ sku: 'bag' }] }),
      labels: array({ defaultValue: null }),
    });
    const { store } = await setupOrders(t, { models: { order } });
    const [one, other] = store.push({ data: [1, 2].map((id) => ({ type: 'order', id })) });
    one.shipping.city = 'Bergen';
    one.lines.createFragment({ sku: 'tea' });
    assert.deepEqual([other.shipping.city, skus(other), other.labels], ['Oslo', ['bag'], null]);
    assert.deepEqual(dirtiness(one, other), [true, false]);

    one.rollbackAttributes();
    assert.deepEqual([one.shipping.city, skus(one), one.hasDirtyAttributes], ['Oslo', ['bag'], false]);
  });

  test('a polymorphic fragment takes its model from a key or a function', async (t) => {
    const payment = Fragment.extend({ cents: attr('number') });
    const card = payment.extend({ last4: attr('string') });
    const order = Model.extend({
      note: attr('string'),
      payments: fragmentArray('payment', { polymorphic: true, typeKey: 'kind' }),
      first: fragment('payment', { polymorphic: true, typeKey: (_data, owner) => owner.note }),
    });
    const { store, load } = await setupOrders(t, { models: { order, payment, card } });
    const loaded = load({ note: 'card', first: {}, payments: [{ kind: 'card', last4: 42 }, {}] });
    assert.deepEqual(
      [loaded.first, ...loaded.payments].map((part) => part instanceof card),
      [true, true, false],
    );
    assert.equal(loaded.payments[0].last4, '42');
    assert.ok(store.createRecord('order', { first: {}, note: 'card' }).first instanceof card);
    assert.ok(loaded.payments.createFragment({ kind: 'card' }) instanceof card);

    load({ payments: [{ kind: 'payment' }] });
    loaded.rollbackAttributes();
    assert.equal(loaded.payments[0] instanceof card, false);
    assert.throws(
      () => load({ payments: [{ kind: 'line' }] }),
      /order\.payments holds 'payment' fragments, not 'line'/,
    );
    assert.throws(() => load({ payments: [{ kind: 'cash' }] }), /'cash', in order\.payments/);
  });

  test('a belongsTo on a fragment loads, is edited, is sent and rolls back', async (t) => {
    const models = { order: Model.extend({ stop: fragment('stop') }) };
    const { store, server, load } = await setupOrders(t, { models });
    server.on('GET /depots/7', { id: 7, name: 'North' });
    const order = load({ stop: { depot: 7 } });
    assert.equal((await order.stop.depot).name, 'North');
    assert.equal(order.hasDirtyAttributes, false);

    const south = store.createRecord('depot');
    order.stop.depot = south;
    server.on('POST /depots', { id: 8 });
    await south.save();
    assert.deepEqual([order.serialize().stop, order.hasDirtyAttributes], [{ depot: '8' }, true]);

    order.rollbackAttributes();
    assert.deepEqual([order.stop.depot.id, order.hasDirtyAttributes], ['7', false]);
    load({ stop: { depot: null } });
    assert.equal(await order.stop.depot, null);
  });

  test("a record's belongsTo can point to a fragment, in memory", async (t) => {
    const visit = Model.extend({ address: belongsTo('address', { async: true, inverse: null }) });
    const { store, load } = await setupOrders(t, { models: { visit } });
    const order = load();
    const { address } = store.createRecord('visit', { address: order.shipping });

    assert.equal(await address, order.shipping);
    assert.equal(order.hasDirtyAttributes, false);
  });

  test('createRecord makes a fragment that stands alone', async (t) => {
    const line = (await setupOrders(t)).store.createRecord('line', { sku: 'tea', price: { cents: 1 } });
    assert.deepEqual([line.price.line, line.copy().price.cents], [line, 1]);
  });

  test('the memory backend keeps fragments by the names of their fields', async (t) => {
    const serializers = { address: JSONSerializer.extend({ attrs: { city: 'town' } }) };
    const { store } = await setupOrders(t, { adapter: MemoryAdapter, serializers });
    await store.createRecord('order', orderJSON()).save();
    store.unloadAll();
    const order = await store.findRecord('order', 1);

    assert.deepEqual([order.shipping.city, order.lines[1].price.cents], ['Oslo', 450]);
    assert.deepEqual(store.adapterFor('order').backend.records('order')[0].shipping, orderJSON().shipping);
  });

  test('subscribers hear of the owner, and an unloaded owner takes its fragments with it', async (t) => {
    const { store, load } = await setupOrders(t);
    const order = load();
    const { price } = order.lines[0];
    const batches = [];
    store.subscribe((records) => batches.push(records));
    price.cents = 1;
    assert.deepEqual(batches, [[order]]);

    order.unloadRecord();
    assert.deepEqual([price.isDestroying, price.cents], [true, 1]);
  });
});
