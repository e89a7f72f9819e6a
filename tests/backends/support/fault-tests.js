import assert from 'node:assert/strict';
import { describe, test } from 'node:test';
import { NetworkError } from '../../../dist/core/index.js';
import { Draft } from '../../../dist/draft/index.js';
import { saveAll } from '../../../dist/save-all/index.js';
import { proxy } from './proxy.js';

/** For a server that updates by PUT, and gives a work item the highest id plus one, so that it reuses ids. */
export function faultTests({ backend, newStore }) {
  async function setup(t, serializer) {
    const network = await proxy(t, backend.host);
    const store = newStore({ host: network.host }, serializer);
    const project = await store.createRecord('project', { name: 'Home' }).save();
    const fields = { shortTitle: 'Old', dueAt: new Date(1e12), parentProject: project };
    const old = await store.createRecord('work-item', fields).save();
    return { network, store, project, old, id: old.id };
  }

  const find = (type, id) => newStore().findRecord(type, id);
  const titleOnServer = (id) =>
    find('work-item', id).then(
      ({ shortTitle }) => shortTitle,
      ({ status }) => status,
    );

  /** The record has the old one's id and nothing else of it, here and on the server. */
  async function assertReplaced({ store, id }, item) {
    assert.equal(store.peekRecord('work-item', id), item);
    assert.deepEqual([item.isDeleted, item.hasChanges], [false, false]);
    await item.save();
    for (const record of [item, await find('work-item', id)])
      assert.deepEqual(
        [record.shortTitle, record.dueAt ?? null, record.belongsTo('parentProject').id()],
        ['New', null, null],
      );
  }

  describe('an id that the server gives out again', () => {
    test("is the new record's, when the delete's answer comes last", async (t) => {
      const app = await setup(t);
      const holding = app.network.holdAnswer('DELETE');
      const destroying = app.old.destroyRecord();
      const release = await holding;
      const item = await app.store.createRecord('work-item', { shortTitle: 'New' }).save();
      release();
      await destroying;

      await assertReplaced(app, item);
    });

    test('takes no edit or relative of a record that someone else has deleted', async (t) => {
      const app = await setup(t);
      app.old.shortTitle = 'Edited';
      await (await find('work-item', app.id)).destroyRecord();

      await assertReplaced(app, await app.store.createRecord('work-item', { shortTitle: 'New' }).save());
    });

    test("is the new record's, when one draft deletes and creates", async (t) => {
      const app = await setup(t);
      const draft = new Draft(app.store);
      const copy = draft.createRecord('work-item', { shortTitle: 'New' });
      draft.edit(app.old).deleteRecord();
      await draft.save();

      assert.equal(draft.hasChanges, false);
      await assertReplaced(app, draft.original(copy));
    });

    test('is not deleted by the repeat of a delete whose answer was lost', async (t) => {
      const app = await setup(t);
      app.network.loseAnswer('DELETE');
      await assert.rejects(app.old.destroyRecord(), NetworkError);
      const item = await app.store.createRecord('work-item', { shortTitle: 'New' }).save();
      await app.old.save().catch(() => {});

      await assertReplaced(app, item);
    });

    test("keeps the new record's values through a slow read of the old", async (t) => {
      const app = await setup(t);
      const holding = app.network.holdAnswer('GET');
      const reading = app.store.query('work-item', {});
      const release = await holding;
      await app.old.destroyRecord();
      const item = await app.store.createRecord('work-item', { shortTitle: 'New' }).save();
      release();
      await reading;

      await assertReplaced(app, item);
    });
  });

  describe('a write whose answer is lost', () => {
    test('is taken back by saving the old value, from a draft', async (t) => {
      const { network, store, old, id } = await setup(t);
      const draft = new Draft(store);
      network.loseAnswer('PUT');
      draft.edit(old).shortTitle = 'Edited';
      await assert.rejects(draft.save());
      assert.equal(await titleOnServer(id), 'Edited');

      draft.edit(old).shortTitle = 'Old';
      await draft.save();
      assert.deepEqual([await titleOnServer(id), draft.hasChanges], ['Old', false]);
    });

    test('is taken back under changedOnly too', async (t) => {
      const { network, project, old, id } = await setup(t, { changedOnly: true });
      network.loseAnswer('PATCH');
      await assert.rejects(Object.assign(old, { shortTitle: 'Edited', parentProject: null }).save(), NetworkError);
      await Object.assign(old, { shortTitle: 'Old', parentProject: project }).save();

      const stored = await find('work-item', id);
      assert.deepEqual([stored.shortTitle, stored.belongsTo('parentProject').id()], ['Old', project.id]);
    });

    test('is no edit once a read shows it', async (t) => {
      const { network, old } = await setup(t);
      network.loseAnswer('PUT');
      await assert.rejects(Object.assign(old, { shortTitle: 'Edited' }).save(), NetworkError);
      await old.reload();

      assert.deepEqual([old.shortTitle, old.hasChanges], ['Edited', false]);
    });

    test('a repeated delete that meets a 404 is done', async (t) => {
      const { network, store, old, id } = await setup(t);
      network.loseAnswer('DELETE');
      await assert.rejects(old.destroyRecord(), NetworkError);
      await old.save();

      assert.deepEqual([store.peekRecord('work-item', id), await titleOnServer(id)], [null, 404]);
    });

    test('a second saveAll finishes the rest of a graph', async (t) => {
      const { network, project, old } = await setup(t);
      network.loseAnswer('DELETE');
      old.deleteRecord();
      project.deleteRecord();
      await assert.rejects(saveAll([project, old]));
      await saveAll([project, old]);

      await assert.rejects(find('project', project.id), { status: 404 });
    });
  });
}
