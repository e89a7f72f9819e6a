import assert from 'node:assert/strict';
import { test } from 'node:test';
import * as core from '../../../dist/core/index.js';
import { Draft } from '../../../dist/draft/index.js';
import { array, Fragment, fragment } from '../../../dist/fragments/index.js';
import { reply } from './serve.js';
import { tracker } from './tracker.js';

const { attr, belongsTo, hasMany, Model } = core;
const TIME = '2025-03-09T10:00:00.123456Z';
const DECIMAL = '1234567.123456789012345';

async function loaded(t, fields = { dueAt: TIME, priority: DECIMAL }, options = {}) {
  const { store, server, load } = await tracker(t, options);
  server.on('PUT /tasks/1', reply(204));
  const sent = async (saving) => (await saving, server.last.body);
  return { store, server, load, sent, task: load('task', { id: 1, ...fields }) };
}

test('microseconds and long decimals go back as they came, save after save', async (t) => {
  const { task, sent } = await loaded(t);
  assert.deepEqual([task.dueAt, task.priority], [new Date(TIME), Number(DECIMAL)]);
  for (const title of ['Mow', 'Rake']) {
    task.title = title;
    assert.deepEqual(await sent(task.save()), { title, priority: DECIMAL, dueAt: TIME });
  }
});

test('a value that is read in full goes as its transform writes it', async (t) => {
  const { task, sent } = await loaded(t, {
    dueAt: '2025-03-09T11:00:00.123000+01:00',
    priority: '12.5000000000000000',
  });
  assert.deepEqual(await sent(task.save()), { priority: 12.5, dueAt: '2025-03-09T10:00:00.123Z' });
});

test('an edit that is put back is none', async (t) => {
  const { task, sent } = await loaded(t);
  task.setProperties({ dueAt: new Date(0), priority: 1 });
  task.setProperties({ dueAt: new Date(TIME), priority: Number(DECIMAL) });
  assert.equal(task.hasDirtyAttributes, false);
  assert.deepEqual(await sent(task.save()), { priority: DECIMAL, dueAt: TIME });
});

test('an edit is sent, even one made inside the date', async (t) => {
  const { task, sent } = await loaded(t);
  task.priority = 2;
  task.dueAt.setUTCHours(12);
  assert.deepEqual(await sent(task.save()), { priority: 2, dueAt: '2025-03-09T12:00:00.123Z' });
});

test('a payload that differs only in what is not shown replaces it', async (t) => {
  const { task, load, sent } = await loaded(t);
  for (const dueAt of ['2025-03-09T10:00:00.123999Z', '2025-03-09T10:00:00.123Z', TIME]) {
    load('task', { id: 1, dueAt });
    assert.equal((await sent(task.save())).dueAt, dueAt);
  }
});

test('a time with microseconds serves as a version', async (t) => {
  const task = Model.extend({ title: attr('string'), dueAt: attr('date') });
  task.versionKey = 'dueAt';
  const { load } = await loaded(t, { title: 'Mow', dueAt: TIME }, { models: { task } });
  assert.equal(load('task', { id: 1, title: 'Older', dueAt: '2025-03-09T09:00:00.000001Z' }).title, 'Mow');
  assert.equal(load('task', { id: 1, title: 'Newer', dueAt: '2025-03-09T10:00:01Z' }).title, 'Newer');
});

test("a draft sends them too, and its date is not the store's", async (t) => {
  const { store, task, sent } = await loaded(t);
  const draft = new Draft(store);
  draft.edit(task).title = 'Mow';
  assert.deepEqual(await sent(draft.save()), { title: 'Mow', priority: DECIMAL, dueAt: TIME });
  draft.edit(task).dueAt.setUTCHours(12);
  assert.deepEqual(task.dueAt, new Date(TIME));
});

test('so does a fragment, and a list of values', async (t) => {
  const slot = Fragment.extend({ note: attr('string'), at: attr('date') });
  const models = { slot, task: { slot: fragment('slot'), times: array('date') } };
  const { task, sent } = await loaded(t, { slot: { at: TIME }, times: [TIME] }, { models });
  task.slot.note = 'Early';
  assert.deepEqual(await sent(task.save()), { slot: { note: 'Early', at: TIME }, times: [TIME] });
});

test("an identifier's meta goes back with the member that it came with", async (t) => {
  const { store, server } = await tracker(t, { Adapter: core.JSONAPIAdapter, Serializer: core.JSONAPISerializer });
  const user = (id, meta) => ({ type: 'users', id, ...(meta && { meta }) });
  const project = (data) => ({ data: { type: 'projects', id: '1', relationships: { members: { data } } } });
  server.on('PATCH /projects/1', reply(204));
  store.pushPayload(project([user('1', { role: 'owner' }), user('2')]));
  store.pushPayload({ data: [user('1'), user('2'), user('3')] });
  const record = store.peekRecord('project', '1');

  const draft = new Draft(store);
  (await draft.edit(record).members).push(store.peekRecord('user', '3'));
  await draft.save();
  assert.deepEqual(server.last.body, project([user('1', { role: 'owner' }), user('2'), user('3')]));

  store.pushPayload(project([user('1')]));
  await record.save();
  assert.deepEqual(server.last.body, project([user('1')]));
});

test('a polymorphic key keeps the class that the server named, until it is changed', async (t) => {
  const task = Model.extend({});
  const note = { subject: belongsTo('subject', { async: true, inverse: null, polymorphic: true }) };
  const { server, load } = await tracker(t, {
    Adapter: core.ActiveModelAdapter,
    Serializer: core.ActiveModelSerializer,
    models: { project: {}, task, chore: task.extend({}), note },
  });
  server.on('GET /tasks/5', { task: { id: 5, type: 'Chore' } });
  server.on('PUT /notes/1', reply(204));
  const record = load('note', { id: 1, subject_id: 5, subject_type: 'Task' });
  assert.equal((await record.subject).constructor.modelName, 'chore');
  await record.save();
  assert.deepEqual(server.last.body.note, { subject_id: '5', subject_type: 'Task' });

  record.subject = load('project', { id: 5 });
  await record.save();
  assert.deepEqual(server.last.body.note, { subject_id: '5', subject_type: 'Project' });
});

test('a hyperlink goes back as it came, and only for the record that it named', async (t) => {
  const task = {
    project: belongsTo('project', { async: true, inverse: null }),
    watchers: hasMany('user', { async: true, inverse: null }),
  };
  const { server, load } = await tracker(t, {
    Adapter: core.DjangoAdapter,
    Serializer: core.DjangoSerializer,
    serializer: { hyperlinked: true },
    models: { project: {}, task },
  });
  server.on('GET /projects/home/', { id: 1 });
  server.on('PUT /tasks/1/', reply(204));
  const given = { project: '/projects/home/', watchers: ['/v2/people/7/?format=json'] };
  const record = load('task', { id: 1, ...given });
  await record.project;
  await record.save();
  assert.deepEqual(server.last.body, given);

  record.project = load('project', { id: 2 });
  for (let round = 0; round < 2; round++) {
    await record.save();
    assert.equal(server.last.body.project, `${server.host}/projects/2/`);
  }
});
