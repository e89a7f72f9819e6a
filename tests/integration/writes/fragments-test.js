import { Draft } from 'ember-larder/draft';
import { Fragment, fragment, fragmentArray } from 'ember-larder/fragments';
import Model, { attr, belongsTo } from 'ember-larder/model';
import { module, test } from 'qunit';
import { respond } from '../support/server';
import { setupApp } from '../support/setup-app';
import { startTracker } from '../support/tracker';

const orders = {
  'model:order': class extends Model {
    @attr('string') note;
    @fragmentArray('line') lines;
  },
  'model:line': class extends Fragment {
    @attr('string') sku;
  },
};

const shifts = {
  'model:shift': class extends Model {
    @fragment('slot') slot;
  },
  'model:slot': class extends Fragment {
    @attr('number') hour;
    @belongsTo('user', { async: false, inverse: null }) user;
  },
};

module('writes: fragments', (hooks) => {
  setupApp(hooks);

  module('a fragment list that a summary left out', () => {
    test("to add to it does not wipe the server's members", async (assert) => {
      const { server, load } = startTracker(orders);
      const order = load('order', { id: 1, note: 'A summary' });
      server.on('PUT /orders/1', respond(204));
      order.lines.createFragment({ sku: 'ale' });
      load('order', { id: 1, lines: [{ sku: 'tea' }, { sku: 'jam' }] });
      await order.save();

      assert.deepEqual(
        server.requests[0].body.lines.map(({ sku }) => sku),
        ['tea', 'jam', 'ale'],
      );
    });
  });

  module('a fragment that names a new record', () => {
    test('a draft creates the record first, and sends its id', async (assert) => {
      const { store, server, load } = startTracker(shifts);
      const shift = load('shift', { id: 1, slot: { hour: 9, user: null } });
      server.on('POST /users', ({ body }) => ({ ...body, id: 5 }));
      server.on('PUT /shifts/1', ({ body }) => ({ ...body, id: 1 }));
      const draft = new Draft(store);
      draft.edit(shift).slot.user = draft.createRecord('user', { name: 'Ada' });
      await draft.save();

      assert.strictEqual(server.requests.findLast(({ method }) => method === 'PUT').body.slot.user, '5');
      assert.strictEqual(shift.slot.user?.name, 'Ada');
    });
  });
});
