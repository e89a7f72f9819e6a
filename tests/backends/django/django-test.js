import assert from 'node:assert/strict';
import { describe, test } from 'node:test';
import { DjangoAdapter, DjangoSerializer, EmbeddedRecordsMixin, InvalidError } from '../../../dist/core/index.js';
import { commonTests } from '../support/common-tests.js';
import { lossTests } from '../support/loss-tests.js';
import { offlineTests } from '../support/offline-tests.js';
import { spawnServer } from '../support/spawn-server.js';
import { storeFor } from '../support/store-for.js';
import { uploadTests } from '../support/upload-tests.js';
import { readingTests } from './reading-tests.js';

describe('Django REST framework', () => {
  const backend = spawnServer('/usr/bin/python3', new URL('server.py', import.meta.url));
  const newStore = (settings = {}, serializers = {}) =>
    storeFor(DjangoAdapter.extend({ host: backend.host, namespace: 'api' }, settings), { serializers });

  async function projectWithItem() {
    const store = newStore();
    const parentProject = await store.createRecord('project', { name: 'Parent' }).save();
    const item = await store.createRecord('work-item', { shortTitle: 'Child', parentProject }).save();
    return { projectId: parentProject.id, itemId: item.id };
  }

  commonTests({ newStore, firstPage: (size) => ({ page_size: size }) });
  offlineTests({ backend, newStore });
  lossTests({ backend, Adapter: DjangoAdapter, Serializer: DjangoSerializer });
  uploadTests({ backend, Adapter: DjangoAdapter, Serializer: DjangoSerializer, photos: { embedded: 'always' } });
  readingTests(backend);

  test("a page's count is its meta, and queryRecord takes its first record", async () => {
    await projectWithItem();
    const all = await newStore().findAll('project');

    assert.equal((await newStore().query('project', { page_size: 1 })).meta.count, all.length);
    assert.equal((await newStore().queryRecord('project', { page_size: 1 })).id, all[0].id);
  });

  test('non_field_errors are errors of the whole record', async () => {
    const item = newStore().createRecord('work-item', { shortTitle: 'Alone', isDone: true });

    await assert.rejects(item.save(), InvalidError);

    assert.equal(item.errors.errorsFor('base')[0].message, 'Finished work needs a project.');
  });

  test('a field that was never set is left out, so it is "required" and not "null"', async () => {
    const project = newStore().createRecord('project');

    await assert.rejects(project.save(), InvalidError);

    assert.equal(project.errors.errorsFor('name')[0].message, 'This field is required.');
  });

  test("an error's detail is Django's", () =>
    assert.rejects(newStore().findRecord('project', 9999), ({ errors }) => errors[0].detail === 'Not found.'));

  test('without the trailing slash, a create fails and does not pass for saved', async () => {
    const project = newStore({ trailingSlash: false }).createRecord('project', { name: 'Lost' });

    await assert.rejects(project.save(), /createRecord 'project'/);

    assert.equal(project.isNew, true);
  });

  test('reads and writes hyperlinked relationships', async () => {
    const { projectId, itemId } = await projectWithItem();
    const other = await projectWithItem();
    const serializer = DjangoSerializer.extend({
      hyperlinked: true,
      // These views are a second route to the same records, and link to the first.
      serializeBelongsTo(snapshot, json, meta) {
        this._super(snapshot, json, meta);
        json.parent_project &&= json.parent_project.replace('/hyperlinked', '');
      },
    });
    const store = newStore({ namespace: 'api/hyperlinked' }, { application: serializer });

    const item = await store.findRecord('work-item', itemId);
    assert.equal((await item.parentProject).id, projectId);
    const project = await store.findRecord('project', other.projectId);
    assert.deepEqual(project.hasMany('workItems').ids(), [other.itemId]);

    item.parentProject = project;
    await item.save();
    assert.equal((await newStore().findRecord('work-item', itemId)).belongsTo('parentProject').id(), other.projectId);
  });

  test('a hyperlink that the server has changed is not saved back as it was', async () => {
    const { itemId } = await projectWithItem();
    const { projectId } = await projectWithItem();
    const store = newStore(
      { namespace: 'api/hyperlinked' },
      { application: DjangoSerializer.extend({ hyperlinked: true }) },
    );
    const item = await store.findRecord('work-item', itemId);
    await item.parentProject;

    const theirs = await newStore().findRecord('work-item', itemId);
    theirs.parentProject = await theirs.store.findRecord('project', projectId);
    await theirs.save();
    await (await item.reload()).save();

    assert.equal((await theirs.reload()).belongsTo('parentProject').id(), projectId);
  });

  test('reads a nested serializer as embedded records', async () => {
    const { projectId, itemId } = await projectWithItem();
    const project = DjangoSerializer.extend(EmbeddedRecordsMixin, { attrs: { workItems: { deserialize: 'records' } } });
    const store = newStore({ namespace: 'api/nested' }, { project });

    await store.findRecord('project', projectId);

    assert.equal(store.peekRecord('work-item', itemId).shortTitle, 'Child');
  });

  test('a cookie session writes only with the X-CSRFToken header', async () => {
    // Node's fetch keeps no cookies.
    const [Cookie] = (await fetch(`${backend.host}/session/profile/`)).headers.getSetCookie()[0].split(';');
    const save = async (headers) => (await newStore({ namespace: 'session', headers }).findSingular('profile')).save();

    await assert.rejects(save({ Cookie }), { status: 403 });
    await save({ Cookie, 'X-CSRFToken': /csrftoken=([^;]+)/.exec(Cookie)[1] });
  });
});
