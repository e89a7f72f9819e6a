import assert from 'node:assert/strict';
import { before, describe, test } from 'node:test';
import fortune from 'fortune';
import fortuneHTTP from 'fortune-http';
import jsonApi from 'fortune-json-api';
import { JSONAPIAdapter } from '../../../dist/core/index.js';
import { commonTests } from '../../backends/support/common-tests.js';
import { listen } from '../../backends/support/listen.js';
import { offlineTests } from '../../backends/support/offline-tests.js';
import { storeFor } from '../../backends/support/store-for.js';

function requireTitle(context, record, update) {
  if (context.request.method === 'create' && !record.shortTitle) {
    const error = new fortune.errors.UnprocessableError('must not be blank');
    throw Object.assign(error, { source: { pointer: '/data/attributes/short-title' } });
  }
  return update ?? record;
}

describe('Fortune (JSON:API)', () => {
  const database = fortune(
    {
      project: { name: String, workItems: [Array('workItem'), 'parentProject'] },
      workItem: {
        shortTitle: String,
        isDone: Boolean,
        dueAt: Date,
        parentProject: ['project', 'workItems'],
      },
      profile: { displayName: String },
    },
    { hooks: { workItem: [requireTitle] } },
  );
  const serve = fortuneHTTP(database, { serializers: [jsonApi] });
  const backend = listen((request, response) => {
    // Fortune has no singular resources of its own.
    if (request.url === '/profile') request.url = '/profiles/me';
    // It rejects after it has answered with an error.
    serve(request, response).catch(() => {});
  });
  before(() => database.create('profile', { id: 'me', displayName: 'Ada' }));

  const newStore = (adapter = {}) => storeFor(JSONAPIAdapter.extend({ host: backend.host }, adapter));
  offlineTests({ backend, newStore });
  commonTests({ newStore, firstPage: (size) => ({ page: { offset: 0, limit: size } }) });

  test('include loads related records in the same request', async () => {
    const writer = newStore();
    const parentProject = await writer.createRecord('project', { name: 'Included' }).save();
    const { id } = await writer.createRecord('work-item', { shortTitle: 'A', parentProject }).save();

    const store = newStore();
    await store.findRecord('work-item', id, { include: 'parent-project' });

    assert.equal(store.peekRecord('project', parentProject.id).name, 'Included');
  });
});
