import assert from 'node:assert/strict';
import { describe, test } from 'node:test';
import { saveAll } from '../../../dist/save-all/index.js';
import { offlineApp } from './offline.js';

/** For a server that refuses a new work item with no title. */
export function offlineTests({ backend, newStore }) {
  const start = (t) => offlineApp(t, backend, (host) => newStore({ host }));
  const find = (id) => newStore().findRecord('work-item', id);
  const named = async (name) => (await newStore().findAll('project')).filter((project) => project.name === name);
  const titlesIn = async (project) => (await project.workItems).map(({ shortTitle }) => shortTitle).sort();

  describe('offline and back', () => {
    test('a new parent and its children outlast a reload, and arrive once', async (t) => {
      const app = await start(t);
      await app.disconnect('project');
      const parentProject = app.store.createRecord('project', { name: 'Made offline' });
      const items = ['A', 'B'].map((shortTitle) => app.store.createRecord('work-item', { shortTitle, parentProject }));
      await saveAll([parentProject, ...items]);
      await Object.assign(items[1], { shortTitle: 'C' }).save();
      await app.reload();

      assert.deepEqual(await app.reconnect(), []);
      assert.deepEqual(await Promise.all((await named('Made offline')).map(titlesIn)), [['A', 'C']]);
    });

    test('a refused child keeps its errors, holds nothing else back, and goes once it is mended', async (t) => {
      const app = await start(t);
      await app.disconnect('project');
      const parentProject = await app.store.createRecord('project', { name: 'With a refusal' }).save();
      const create = (shortTitle) => app.store.createRecord('work-item', { shortTitle, parentProject }).save();
      const blank = await create('');
      await create('A');
      assert.deepEqual([await app.reconnect(), blank.errors.has('shortTitle')], [['refused'], true]);

      await Object.assign(blank, { shortTitle: 'B' }).save();
      await app.outbox.send();
      assert.deepEqual(
        [app.outbox.entries.length, await titlesIn((await named('With a refusal'))[0])],
        [0, ['A', 'B']],
      );
    });

    test("an update keeps a second writer's other fields, and a delete of what has gone is done", async (t) => {
      const app = await start(t);
      const create = (shortTitle) => app.store.createRecord('work-item', { shortTitle }).save();
      const [kept, gone] = [await create('Old'), await create('Gone')];
      const { id } = gone;
      await app.disconnect('project');
      await Object.assign(kept, { shortTitle: 'Mine' }).save();
      await gone.destroyRecord();
      await Object.assign(await find(kept.id), { dueAt: new Date(1e12) }).save();
      await (await find(id)).destroyRecord();
      await app.reload();

      assert.deepEqual(await app.reconnect(), []);
      const stored = await find(kept.id);
      assert.deepEqual([stored.shortTitle, stored.dueAt], ['Mine', new Date(1e12)]);
    });

    test('a create whose answer is lost is not sent again on a guess', async (t) => {
      const app = await start(t);
      app.network.loseAnswer('POST');
      const project = await app.store.createRecord('project', { name: 'Unanswered' }).save();
      await app.outbox.send();

      assert.deepEqual([app.outbox.entryFor(project).status, (await named('Unanswered')).length], ['uncertain', 1]);
    });
  });
}
