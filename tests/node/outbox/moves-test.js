// A move between two owners that each send their list, with the connection lost between its halves.
import assert from 'node:assert/strict';
import { describe, test } from 'node:test';
import { attr, EmbeddedRecordsMixin, hasMany, JSONSerializer } from '../../../dist/core/index.js';
import { saveAll } from '../../../dist/save-all/index.js';
import { refuse, setupSite } from './support/pages.js';

const embedded = { embedded: 'always' };
const withoutInverse = {
  project: () => ({ name: attr('string'), tasks: hasMany('task', { async: false, inverse: null }) }),
  task: () => ({ title: attr('string') }),
};

const KINDS = {
  'a list of ids': { option: { serialize: 'ids' } },
  'an embedded list': { option: embedded },
  'an embedded list with no inverse': { option: embedded, models: withoutInverse },
};

/** Moves task 1 from project 1 to project 2. With `isRelational`, the server takes it out of the first by itself. */
async function moveHalfWay(t, { option, models }, isRelational) {
  const project = JSONSerializer.extend(EmbeddedRecordsMixin, { attrs: { tasks: option } });
  const task = JSONSerializer.extend({ attrs: { project: { serialize: false, deserialize: false } } });
  const all = await setupSite(t, { models, serializers: { project, task }, isRead: false });
  const { server, store, storage, site } = all;
  const lists = { 1: [1, 2], 2: [] };
  for (const id of [1, 2]) {
    const asSent = (task) => (option === embedded ? { id: task, title: server.row('tasks', task).title } : task);
    const show = () => [200, { ...server.row('projects', id), tasks: lists[id].map(asSent) }];
    server.on(`GET /projects/${id}`, show);
    server.on(`PUT /projects/${id}`, (_response, _perform, { body }) => {
      lists[id] = body.tasks.map((one) => Number(one.id ?? one));
      if (isRelational) lists[3 - id] = lists[3 - id].filter((one) => !lists[id].includes(one));
      return show();
    });
    store.push(store.normalize('task', { id, title: server.row('tasks', id).title }));
  }
  const [home, work] = [await store.findRecord('project', 1), await store.findRecord('project', 2)];
  await storage.flush();
  site.goOffline();

  const [moved] = home.tasks.splice(0, 1);
  work.tasks.push(moved);
  home.name = 'House';
  await saveAll([home, work]);
  server.once('GET /projects/1', refuse(503));
  assert.deepEqual([await all.reconnect(), server.written], [['update waiting'], ['PUT /projects/2']]);
  site.goOffline();
  return { ...all, lists };
}

for (const [name, kind] of Object.entries(KINDS)) {
  describe(`the second half of a move, in ${name}`, () => {
    for (const isReloaded of [false, true]) {
      const when = isReloaded ? ', after a reload' : '';
      const next = ({ site, page }) => (isReloaded ? site.reload(page) : page);

      test(`leaves a record that someone has put back${when}`, async (t) => {
        const all = await moveHalfWay(t, kind, true);
        Object.assign(all.lists, { 1: [1, 2], 2: [] });
        const page = await next(all);

        assert.deepEqual([await page.reconnect(), all.lists], [[], { 1: [1, 2], 2: [] }]);
        assert.equal(all.server.writes.at(-1).body.name, 'House');
        const idsIn = (id) => page.project(id).hasMany('tasks').ids();
        assert.deepEqual([idsIn(1), idsIn(2)], [['1', '2'], []]);
      });

      test(`takes out a record that the server has in both lists${when}`, async (t) => {
        const all = await moveHalfWay(t, kind, false);
        assert.deepEqual(all.lists, { 1: [1, 2], 2: [1] });
        const page = await next(all);

        assert.deepEqual([await page.reconnect(), all.lists], [[], { 1: [2], 2: [1] }]);
      });
    }

    test('leaves a record whose new owner has been deleted', async (t) => {
      const { server, lists, reconnect } = await moveHalfWay(t, kind, false);
      server.on('GET /projects/2', refuse(404));

      assert.deepEqual([await reconnect(), lists[1]], [[], [1, 2]]);
    });

    test('goes before the user takes the record out of its new owner', async (t) => {
      const { site, project, lists, reconnect } = await moveHalfWay(t, kind, false);
      site.goOnline();
      project(2).tasks.pop();
      await project(2).save();

      assert.deepEqual([await reconnect(), lists], [[], { 1: [2], 2: [] }]);
    });

    test('does not read the new owner if the server has taken the record out by itself', async (t) => {
      const { server, reconnect } = await moveHalfWay(t, kind, true);
      server.requests.length = 0;

      assert.deepEqual([await reconnect(), server.log], [[], ['GET /projects/1', 'PUT /projects/1']]);
    });
  });
}
