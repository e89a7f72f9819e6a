// Embedded and nested children, which go with their owner.
import assert from 'node:assert/strict';
import { describe, test } from 'node:test';
import { EmbeddedRecordsMixin, JSONSerializer } from '../../../dist/core/index.js';
import { saveAll } from '../../../dist/save-all/index.js';
import { conflictsOf, dropAnswer, eventually, refuse, save, setupSite, statuses, titles } from './support/pages.js';

function garden(maker) {
  const project = maker.createRecord('project', { name: 'Garden' });
  return [project, ...['Mow', 'Rake'].map((title) => maker.createRecord('task', { title, project }))];
}

const tasksIn = (server, id) => titles(server.tables.tasks.filter(({ project }) => String(project) === String(id)));
const gardenIn = ({ store }) => store.peekAll('project').find(({ name }) => name === 'Garden');

for (const [kind, option, key] of [
  ['embedded', { embedded: 'always' }, 'tasks'],
  ['nested', { serialize: 'nested', deserialize: 'records' }, 'tasks_attributes'],
]) {
  describe(`${kind} children`, () => {
    async function setupOwner(t) {
      const serializers = { project: JSONSerializer.extend(EmbeddedRecordsMixin, { attrs: { tasks: option } }) };
      const all = await setupSite(t, { serializers, isRead: false });
      const { server, store, storage, site } = all;
      const show = (id) => ({
        ...server.row('projects', id),
        tasks: server.tables.tasks.filter(({ project }) => +project === id),
      });
      const write = (id, { body }) => {
        for (const child of body[key] ?? []) {
          const row = server.row('tasks', child.id) ?? server.insert('tasks', {});
          Object.assign(row, child, { id: row.id, project: id });
        }
        return [200, show(id)];
      };
      server.on('GET /projects/1', () => [200, show(1)]);
      server.on('PUT /projects/1', (_response, _perform, request) => write(1, request));
      server.on('POST /projects', (_response, _perform, request) =>
        write(server.insert('projects', { name: request.body.name }).id, request),
      );
      await store.findAll('label');
      await store.findRecord('project', 1);
      await storage.flush();
      site.goOffline();
      return all;
    }

    test('wait in the entry of their owner, and get their ids', async (t) => {
      const { site, server, page, store } = await setupOwner(t);
      await garden(store)[0].save();
      const next = await site.reload(page);
      const [mow] = gardenIn(next).tasks;
      assert.deepEqual([statuses(next.outbox), mow.isNew], [['create waiting'], false]);

      assert.deepEqual(
        [await next.reconnect(), server.written, tasksIn(server, 101)],
        [[], ['POST /projects'], ['Mow', 'Rake']],
      );
      assert.deepEqual([mow.id, next.store.peekAll('task').filter(({ title }) => title === 'Mow').length], ['102', 1]);
    });

    test('are discarded with a new owner', async (t) => {
      const { store, outbox } = await setupOwner(t);
      const [project, mow] = garden(store);
      await project.save();
      await save(mow, { priority: 5 });
      await outbox.entryFor(project).discard();

      assert.deepEqual([statuses(outbox), titles(store.peekAll('task'))], [[], ['Paint', 'Sweep']]);
    });

    test('send no stale value, and may be in conflict', async (t) => {
      const { server, task, project, outbox, reconnect } = await setupOwner(t);
      task(1).title = 'Mine';
      await project(1).save();
      Object.assign(server.row('tasks', 1), { title: 'Theirs', priority: 9 });
      assert.deepEqual(
        [await reconnect(), conflictsOf(outbox.entries[0])],
        [['update conflict'], [['title', 'Mine', 'Theirs']]],
      );

      await outbox.entries[0].retry();
      assert.deepEqual([server.row('tasks', 1).title, server.row('tasks', 1).priority], ['Mine', 9]);
    });

    test("send no stale value though the owner's read lists only their ids", async (t) => {
      const { server, task, project, reconnect } = await setupOwner(t);
      task(1).title = 'Mine';
      await project(1).save();
      server.on('GET /projects/1', (_response, perform) => perform());
      server.row('tasks', 1).priority = 9;

      assert.deepEqual(
        [await reconnect(), server.row('tasks', 1).title, server.row('tasks', 1).priority],
        [[], 'Mine', 9],
      );
    });

    test('send only their changes if they cannot be read', async (t) => {
      const { server, task, project, reconnect } = await setupOwner(t);
      task(1).title = 'Mine';
      await project(1).save();
      server.on('GET /projects/1', (_response, perform) => perform());
      server.on('GET /tasks/1', refuse(404));
      server.row('tasks', 1).priority = 9;

      assert.deepEqual(
        [await reconnect(), server.row('tasks', 1).title, server.row('tasks', 1).priority],
        [[], 'Mine', 9],
      );
    });

    test('get a request of their own if someone has moved them meanwhile', async (t) => {
      const { server, task, project, reconnect } = await setupOwner(t);
      task(1).title = 'Mine';
      task(2).title = 'Mine too';
      await project(1).save();
      server.row('tasks', 1).project = 2;

      assert.deepEqual([await reconnect(), server.written.sort()], [[], ['PUT /projects/1', 'PUT /tasks/1']]);
      assert.deepEqual([tasksIn(server, 1), tasksIn(server, 2)], [['Mine too'], ['Mine']]);
    });

    test('stay in the outbox if someone has deleted them meanwhile', async (t) => {
      const { server, task, project, outbox, reconnect } = await setupOwner(t);
      task(1).title = 'Mine';
      await project(1).save();
      server.tables.tasks.shift();

      assert.deepEqual([await reconnect(), server.written], [['update refused'], []]);
      assert.deepEqual([outbox.entries[0].record.title, outbox.entries[0].error.status], ['Mine', 404]);
    });

    test('stay with their owner if the first half of a move is discarded', async (t) => {
      const { server, store, task, project, outbox, reconnect } = await setupOwner(t);
      task(1).project = store.push(store.normalize('project', { id: 2, name: 'Work', tasks: [] }));
      await saveAll([project(1), project(2), task(1)]);
      await outbox.entries[0].discard();
      assert.deepEqual([task(1).project, titles(project(1).tasks)], [project(1), ['Paint', 'Sweep']]);

      assert.deepEqual([await reconnect(), server.written], [[], []]);
    });

    test('that are new can move to another owner while they wait', async (t) => {
      const { server, store, project, reconnect } = await setupOwner(t);
      const work = store.push(store.normalize('project', { id: 2, name: 'Work', tasks: [] }));
      const mow = store.createRecord('task', { title: 'Mow', project: project(1) });
      await project(1).save();
      mow.project = work;
      await saveAll([mow, project(1), work]);
      await reconnect();

      const moves = server.writes.map(({ line, body }) => [line, body[key]?.find(({ title }) => title === 'Mow')]);
      const [line, sent] = moves.findLast(([, child]) => child);
      assert.deepEqual([line, sent.id], [kind === 'nested' ? 'PUT /projects/1' : 'PUT /projects/2', mow.id]);
      assert.equal(server.tables.tasks.filter(({ title }) => title === 'Mow').length, 1);
    });

    test('are deleted by an entry that another page has merged with a later one', async (t) => {
      const { site, server, task, project } = await setupOwner(t);
      task(1).deleteRecord();
      await project(1).save();
      const other = await site.open();
      task(2).title = 'Mine';
      await project(1).save();
      await eventually(() => other.task(2).title, 'Mine');
      await other.reconnect();

      const kept = server.writes[0].body[key].map(({ id, _destroy }) => (_destroy ? `destroy ${id}` : id));
      assert.deepEqual(kept, kind === 'nested' ? ['destroy 1', '2'] : ['2']);
    });

    test("mend their owner's refusal by a save of their own", async (t) => {
      const { server, store, reconnect } = await setupOwner(t);
      const [project, mow] = garden(store);
      await project.save();
      server.once('POST /projects', refuse(400));
      await reconnect();
      await save(mow, { title: 'Mown' });

      assert.deepEqual([await reconnect(), tasksIn(server, 101)], [[], ['Mown', 'Rake']]);
      assert.deepEqual(server.written, ['POST /projects', 'POST /projects']);
    });

    test('that are new make an update uncertain if its answer is lost', async (t) => {
      const { server, store, project, reconnect } = await setupOwner(t);
      store.createRecord('task', { title: 'Mow', project: project(1) });
      await project(1).save();
      server.once('PUT /projects/1', dropAnswer);
      await reconnect();

      assert.deepEqual([await reconnect(), server.written], [['update uncertain'], ['PUT /projects/1']]);
    });
  });
}
