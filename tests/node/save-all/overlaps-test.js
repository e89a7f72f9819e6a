// Writes that overlap with other writes, with later edits, or with an unload.
import assert from 'node:assert/strict';
import { describe, test } from 'node:test';
import { attr, belongsTo, EmbeddedRecordsMixin, hasMany, JSONSerializer } from '../../../dist/core/index.js';
import { Draft } from '../../../dist/draft/index.js';
import { Fragment, fragment, fragmentArray } from '../../../dist/fragments/index.js';
import { saveAll } from '../../../dist/save-all/index.js';
import { reply } from '../wire/serve.js';
import { ids, rejection, tracker } from '../wire/tracker.js';

const DONE = reply(204);
const REFUSED = reply(422, { errors: [{ detail: 'No' }] });
const LOST = (_request, response) => response.destroy();

const withTasks = (tasks) => ({
  serializers: { project: JSONSerializer.extend(EmbeddedRecordsMixin, { attrs: { tasks } }) },
});
const LISTED = withTasks({ serialize: 'ids' });
const EMBEDDED = withTasks({ serialize: 'records', deserialize: 'ids' });
const NESTED = withTasks({ serialize: 'nested' });

/** Two projects, of which the first has a task. */
async function projects(t, options) {
  const app = await tracker(t, options);
  const { load, store } = app;
  const task = load('task', { id: 1, title: 'Paint', project: 1, watchers: [] });
  const home = load('project', { id: 1, name: 'Home', tasks: [1] });
  const work = load('project', { id: 2, name: 'Work', tasks: [] });
  return { ...app, task, home, work, draft: new Draft(store) };
}

describe('a list that is sent while a member moves', () => {
  for (const first of ['list', 'member']) {
    test(`leaves the move an edit until a payload tells, if the ${first} is answered first`, async (t) => {
      const { server, store, load, home } = await projects(t, LISTED);
      const held = { list: server.hold('PUT /projects/1'), member: server.hold('POST /tasks') };
      const saves = { list: home.save() };
      const task = store.createRecord('task', { title: 'Mow', project: home });
      saves.member = task.save();
      for (const name of new Set([first, 'list', 'member'])) {
        (await held[name]).answer({ id: name === 'list' ? 1 : 2 });
        await saves[name];
      }
      load('task', { id: 2, project: null });
      assert.deepEqual([task.project, task.hasChanges], [home, true]);
      load('task', { id: 2, project: 1 });
      assert.equal(task.hasChanges, false);
    });
  }

  test("leaves it an edit too if the member's own save has named its former owner", async (t) => {
    const { server, load, task, home } = await projects(t, LISTED);
    const held = server.hold('PUT /tasks/1');
    server.on('PUT /projects/1', DONE);
    const saving = task.save();
    task.project = null;
    await home.save();
    (await held).answer({ id: 1 });
    await saving;
    load('task', { id: 1, project: 1 });
    assert.deepEqual([task.project, task.hasChanges], [null, true]);
  });

  test('does not keep a task out of a project that only nests a new one', async (t) => {
    const { server, draft, task, work } = await projects(t, NESTED);
    server.on('PUT /projects/2', { id: 2, tasks: [2] });
    const held = server.hold('PUT /projects/1');
    draft.edit(task).project = work;
    const leaving = draft.edit(task.project).save();
    draft.createRecord('task', { title: 'Mow', project: work });
    await draft.edit(work).save();
    (await held).answer({ id: 1, tasks: [] });
    await leaving;
    assert.equal(task.project, work);
  });
});

describe('an edit that is made while a write is out', () => {
  test("outlasts a reference's add", async (t) => {
    const adapter = { addToHasMany: () => Promise.resolve() };
    const { load, task } = await projects(t, { adapter });
    const user = load('user', { id: 1 });
    load('task', { id: 1, watchers: [1] });
    const adding = task.hasMany('watchers').add([user]);
    task.watchers.pop();
    await adding;
    assert.deepEqual([ids(task.watchers), task.hasChanges], [[], true]);
  });

  test('takes out a new embedded record, which is not created by itself when that write fails', async (t) => {
    const { server, draft, home } = await projects(t, EMBEDDED);
    server.on('PUT /projects/1', REFUSED, DONE);
    const task = draft.createRecord('task', { project: home });
    const first = rejection(draft.save());
    task.project = null;
    await Promise.all([first, draft.save()]);
    assert.ok(!server.log.includes('POST /tasks'));
  });

  test('puts an embedded record back', async (t) => {
    const { server, task, home } = await projects(t, EMBEDDED);
    server.on('PUT /projects/1', DONE);
    task.project = null;
    const saving = saveAll([home, task]);
    task.project = home;
    await saving;
    assert.deepEqual([task.project, home.hasChanges], [home, true]);
  });

  test("takes back, in the store, what a draft's save is sending", async (t) => {
    const { server, draft, task } = await projects(t);
    server.on('PUT /tasks/1', DONE);
    task.title = 'Mow';
    const saving = draft.edit(task).save();
    task.title = 'Paint';
    await saving;
    assert.deepEqual(task.changedAttributes(), { title: ['Mow', 'Paint'] });
  });

  test('destroys, in the store, a record that a draft is creating', async (t) => {
    const { server, store, draft } = await projects(t);
    server.on('POST /tasks', { id: 2 });
    server.on('DELETE /tasks/2', DONE);
    const task = store.createRecord('task');
    await Promise.all([draft.edit(task).save(), task.destroyRecord()]);
    assert.deepEqual(server.log, ['POST /tasks', 'DELETE /tasks/2']);
  });
});

describe('a draft', () => {
  test("that is saved twice does not send the store's edit that it replaced", async (t) => {
    const { server, draft, task } = await projects(t);
    server.on('PUT /tasks/1', DONE);
    task.title = 'Sweep';
    draft.edit(task).title = 'Mow';
    await Promise.all([draft.edit(task).save(), draft.edit(task).save()]);
    assert.deepEqual([server.last.body.title, task.title], ['Mow', 'Mow']);
  });

  test('that was empty at a sign-out keeps what it creates afterwards', async (t) => {
    const { store, load, draft } = await projects(t);
    store.unloadAll();
    const task = draft.createRecord('task');
    load('task', { id: 5 });
    assert.deepEqual(draft.changedRecords, [task]);
  });

  test('has no changes once a payload shows that a save with no answer was done', async (t) => {
    const { server, load, draft, task } = await projects(t);
    server.on('PUT /tasks/1', LOST);
    draft.edit(task).project = draft.edit(load('project', { id: 2 }));
    await rejection(draft.save());
    load('project', { id: 2, tasks: [1] });
    load('task', { id: 1, project: 2 });
    assert.equal(draft.hasChanges, false);
  });

  test('does not send an unloaded member that has been deleted since', async (t) => {
    const { server, store, draft, task, work } = await projects(t, LISTED);
    for (const id of [1, 2]) server.on(`PUT /projects/${id}`, DONE);
    draft.edit(work).tasks.push(task);
    task.unloadRecord();
    store.pushDeletion('task', 1);
    await draft.edit(work).save();
    assert.deepEqual(server.last.body.tasks, []);
  });

  test('has no changes after it has saved a task and deleted its project', async (t) => {
    const { server, draft, work } = await projects(t, NESTED);
    server.on('PUT /projects/2', { id: 2, tasks: [2] });
    server.on('DELETE /projects/2', DONE);
    const task = draft.createRecord('task', { project: work });
    await Promise.all([draft.save(), draft.edit(work).destroyRecord()]);
    assert.deepEqual([task.project, draft.hasChanges], [null, false]);
  });

  test('follows the store again after both have rolled back', async (t) => {
    const models = { user: { favorite: belongsTo('project', { async: false, inverse: null }) } };
    const { load, draft, home, work } = await projects(t, { models });
    const user = load('user', { id: 1, favorite: 1 });
    draft.edit(user).favorite = work;
    user.favorite = null;
    draft.rollback();
    user.rollback();
    assert.equal(draft.edit(user).favorite, draft.edit(home));
  });
});

describe('to unload a related record', () => {
  test('keeps the edit that emptied a belongsTo', async (t) => {
    const { load, task, home } = await projects(t);
    task.project = null;
    home.unloadRecord();
    load('project', { id: 1, tasks: [1] });
    assert.deepEqual([task.project, task.hasChanges], [null, true]);
  });

  test('lets the edit that chose it end, once it is back and the edit is saved', async (t) => {
    const { server, load, task, work } = await projects(t);
    server.on('PUT /tasks/1', DONE);
    task.project = work;
    work.unloadRecord();
    const again = load('project', { id: 2 });
    await task.save();
    assert.deepEqual([task.project, task.hasChanges], [again, false]);
  });

  test('gives up its move, and not only half of that', async (t) => {
    const { load, task, home, work } = await projects(t);
    task.project = work;
    task.unloadRecord();
    assert.equal(load('task', { id: 1, project: 1 }).project, home);
    assert.deepEqual([home.hasChanges, work.hasChanges], [false, false]);
  });
});

describe('a deleted record', () => {
  test('whose delete was refused can be chosen', async (t) => {
    const { server, task, work } = await projects(t);
    server.on('DELETE /projects/2', REFUSED);
    server.on('PUT /tasks/1', DONE);
    task.project = work;
    await rejection(work.destroyRecord());
    await task.save();
    assert.equal(server.last.body.project, '2');
  });

  test('that is embedded, and whose delete was refused, is deleted by the next saveAll', async (t) => {
    const { server, store, task } = await projects(t, EMBEDDED);
    server.on('DELETE /tasks/1', REFUSED, DONE);
    await rejection(task.destroyRecord());
    await saveAll([task]);
    assert.equal(store.peekAll('task').length, 0);
  });

  test('does not make a task leave its project before the new one has it', async (t) => {
    const models = {
      user: { name: attr() },
      project: {
        name: attr(),
        tasks: hasMany('task', { async: false, inverse: 'project' }),
        owner: belongsTo('user', { async: false, inverse: null }),
      },
    };
    const { server, store, load, task, home } = await projects(t, { ...EMBEDDED, models });
    const user = load('user', { id: 1 });
    load('project', { id: 1, owner: 1 });
    load('task', { id: 1, watchers: [1] });
    server.on('POST /projects', { id: 3 });
    for (const route of ['PUT /projects/1', 'DELETE /users/1']) server.on(route, DONE);
    task.project = store.createRecord('project');
    user.deleteRecord();
    await saveAll([home, task.project, user]);
    assert.deepEqual(server.log, ['POST /projects', 'PUT /projects/1', 'DELETE /users/1']);
  });

  test('that is embedded is no failure if it is rolled back before its owner is sent', async (t) => {
    const { server, task, home } = await projects(t, EMBEDDED);
    server.on('PUT /projects/1', DONE);
    task.deleteRecord();
    const saving = saveAll([task]);
    task.rollback();
    await saving;
    assert.deepEqual([server.last.body.tasks.length, ids(home.tasks)], [1, ['1']]);
  });

  test("gives its id to a nested record while a draft's delete of it is out", async (t) => {
    const { server, store, draft, task, home } = await projects(t, NESTED);
    const held = server.hold('DELETE /tasks/1');
    server.on('PUT /projects/1', { id: 1, tasks: [1] });
    const deleting = draft.edit(task).destroyRecord();
    const added = store.createRecord('task', { title: 'Mow', project: home });
    await home.save();
    (await held).answer({});
    await deleting;
    assert.deepEqual([added.id, added.isDeleted, home.tasks.map(({ title }) => title)], ['1', false, ['Mow']]);
  });

  test('takes along the new and deleted records that it embeds', async (t) => {
    const { server, store, task, home } = await projects(t, EMBEDDED);
    server.on('DELETE /projects/1', DONE);
    const added = store.createRecord('task', { project: home });
    for (const record of [task, home]) record.deleteRecord();
    await saveAll([home, task, added]);
    assert.deepEqual([server.log, store.peekAll('task').length], [['DELETE /projects/1'], 0]);
  });
});

describe('a fragment', () => {
  async function offices(t) {
    const desk = Fragment.extend({ name: attr(), user: belongsTo('user', { async: false, inverse: null }) });
    const app = await tracker(t, {
      models: { desk, office: { main: fragment('desk'), others: fragmentArray('desk') } },
    });
    const payload = { id: 1, main: { user: 1 }, others: [] };
    app.server.on('PUT /offices/1', DONE);
    return { ...app, payload, user: app.load('user', { id: 1 }), office: app.load('office', payload) };
  }

  test('shows an unloaded record again once a payload names it', async (t) => {
    const { load, payload, office } = await offices(t);
    office.main.user.unloadRecord();
    const user = load('user', { id: 1 });
    load('office', payload);
    assert.equal(office.main.user, user);
  });

  test("is sent with the server's record while it names a new one", async (t) => {
    const { server, store, office } = await offices(t);
    office.main.user = store.createRecord('user');
    await office.save();
    assert.deepEqual([server.last.body.main.user, office.hasChanges], ['1', true]);
  });

  test('is sent with a record whose delete was refused', async (t) => {
    const { server, office, user } = await offices(t);
    server.on('DELETE /users/1', REFUSED);
    await rejection(user.destroyRecord());
    await office.save();
    assert.equal(server.last.body.main.user, '1');
  });

  test("is sent by a draft's waiting save without the store's later edit", async (t) => {
    const { server, store, office } = await offices(t);
    const draft = new Draft(store);
    draft.edit(office).main.user = null;
    const saving = draft.save();
    office.main.name = 'Later';
    await saving;
    assert.deepEqual([server.last.body.main, office.main.name, office.hasChanges], [{ user: null }, 'Later', true]);
  });

  test("names a draft's new record after apply()", async (t) => {
    const { store, office } = await offices(t);
    const draft = new Draft(store);
    const user = (draft.edit(office).main.user = draft.createRecord('user'));
    draft.apply();
    assert.ok(office.main.user);
    assert.equal(office.main.user, draft.original(user));
  });

  test('stays removed, though the save that added it turns out to have been done', async (t) => {
    const { server, load, office } = await offices(t);
    server.on('PUT /offices/1', LOST);
    office.others.createFragment({ name: 'Left' });
    await rejection(office.save());
    office.others.pop();
    load('office', { id: 1, others: [{ name: 'Left' }] });
    assert.deepEqual([office.others.length, office.hasChanges], [0, true]);
  });
});
