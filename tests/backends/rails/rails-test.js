import assert from 'node:assert/strict';
import { describe, test } from 'node:test';
import {
  ActiveModelAdapter,
  ActiveModelSerializer,
  attr,
  belongsTo,
  EmbeddedRecordsMixin,
  InvalidError,
  Model,
} from '../../../dist/core/index.js';
import { commonTests } from '../support/common-tests.js';
import { faultTests } from '../support/fault-tests.js';
import { lossTests } from '../support/loss-tests.js';
import { offlineTests } from '../support/offline-tests.js';
import { spawnServer } from '../support/spawn-server.js';
import { storeFor } from '../support/store-for.js';
import { uploadTests } from '../support/upload-tests.js';
import { garageTests } from './garage-tests.js';
import { nestedTests } from './nested-tests.js';
import { readingTests } from './reading-tests.js';

const models = {
  comment: Model.extend({
    body: attr('string'),
    aboutThing: belongsTo('thing', { polymorphic: true, inverse: null }),
  }),
  'admin/audit-log': Model.extend({ summary: attr('string') }),
};

// Rails answers under `admin/audit_log`, but its `param_key` is `admin_audit_log`.
class ParamKeySerializer extends ActiveModelSerializer {
  payloadKeyFromModelName(modelName) {
    return super.payloadKeyFromModelName(modelName).replaceAll('/', '_');
  }
}

describe('Rails with active_model_serializers', () => {
  const backend = spawnServer('/usr/bin/ruby', new URL('server.rb', import.meta.url));
  const newStore = (settings = {}, serializers = { 'admin/audit-log': ParamKeySerializer }) =>
    storeFor(ActiveModelAdapter.extend({ host: backend.host, namespace: 'api' }, settings), { models, serializers });
  const nested = {
    buildQuery: ({ modelName }) => (['comment', 'project'].includes(modelName) ? { nested: true } : {}),
  };
  const embedding = (name) =>
    ActiveModelSerializer.extend(EmbeddedRecordsMixin, { attrs: { [name]: { deserialize: 'records' } } });

  commonTests({ newStore, firstPage: (size) => ({ per_page: size }) });
  offlineTests({ backend, newStore });
  lossTests({ backend, Adapter: ActiveModelAdapter, Serializer: ActiveModelSerializer });
  uploadTests({
    backend,
    Adapter: ActiveModelAdapter,
    Serializer: ActiveModelSerializer,
    photos: { serialize: 'nested', deserialize: 'records' },
  });
  faultTests({
    backend,
    newStore: (adapter, serializer = {}) =>
      newStore(adapter, { application: ActiveModelSerializer.extend(serializer) }),
  });
  nestedTests(backend);
  garageTests(backend);
  readingTests(backend);

  test("a page's meta is on the list", async () => {
    const { length } = await newStore().findAll('project');

    assert.equal((await newStore().query('project', { per_page: 1 })).meta.total, length);
  });

  test('errors land on the whole record, and on a relationship', async () => {
    const store = newStore();
    const item = store.createRecord('work-item', { shortTitle: 'Alone', isDone: true });

    await assert.rejects(item.save(), InvalidError);
    assert.equal(item.errors.errorsFor('base')[0].message, 'Finished work needs a project.');

    item.parentProject = store.push({ data: { type: 'project', id: '9999' } });
    await assert.rejects(item.save(), InvalidError);
    assert.equal(item.errors.errorsFor('parentProject')[0].message, 'must exist');
  });

  for (const [type, fields] of [
    ['work-item', { shortTitle: 'Plain' }],
    ['admin/audit-log', { summary: 'Namespaced' }],
  ]) {
    test(`a polymorphic ${type} is saved, and read in each form`, async () => {
      const writer = newStore();
      const aboutThing = await writer.createRecord(type, fields).save();
      const { id } = await writer.createRecord('comment', { aboutThing }).save();

      for (const store of [newStore(), newStore(nested), newStore(nested, { comment: embedding('aboutThing') })]) {
        const thing = await (await store.findRecord('comment', id)).aboutThing;
        assert.deepEqual([thing.constructor.modelName, thing.id], [type, aboutThing.id]);
        assert.deepEqual(thing.getProperties(Object.keys(fields)), fields);
      }
    });
  }

  test('has_many is written only when attrs asks, and read nested', async () => {
    const writer = newStore(
      {},
      { project: ActiveModelSerializer.extend({ attrs: { workItems: { serialize: true } } }) },
    );
    const item = await writer.createRecord('work-item', { shortTitle: 'Nested' }).save();
    const { id } = await writer.createRecord('project', { name: 'Nest', workItems: [item] }).save();

    const store = newStore(nested, { project: embedding('workItems') });
    await store.findRecord('project', id);

    assert.equal(store.peekRecord('work-item', item.id).shortTitle, 'Nested');
    assert.deepEqual((await newStore().findRecord('project', id)).serialize(), { name: 'Nest' });
  });

  test('a cookie session writes only with the X-CSRF-Token header', async () => {
    // Node's fetch keeps no cookies.
    const page = await fetch(`${backend.host}/session/page`);
    const [Cookie] = page.headers.getSetCookie()[0].split(';');
    const [, token] = /name="csrf-token" content="([^"]+)"/.exec(await page.text());
    const save = async (headers) => (await newStore({ namespace: 'session', headers }).findSingular('profile')).save();

    await assert.rejects(save({ Cookie }), { status: 422 });
    await save({ Cookie, 'X-CSRF-Token': token });
  });
});
