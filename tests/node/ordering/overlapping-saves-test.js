import assert from 'node:assert/strict';
import { test } from 'node:test';
import { setImmediate } from 'node:timers/promises';
import { keys, setup } from './support/setup.js';

const create = (store, type, properties) => store.createRecord(type, { key: 'fresh', name: 'Fresh', ...properties });

test("a parent's late answer does not drop a child that was created meanwhile", async (t) => {
  const { store, project1, handled, answer, roundTrip } = setup(t);
  project1.save();
  const parents = await handled();
  const task = create(store, 'task', { project: project1 });
  task.save();
  await roundTrip();
  await answer(parents);

  assert.deepEqual(keys(project1.tasks), ['task2', 'fresh']);
  assert.equal(task.hasChanges, false);
});

test("a save's late answer does not bring back a record that was deleted meanwhile", async (t) => {
  const { store, project0, step0, handled, answer, roundTrip } = setup(t);
  const saving = store.peekRecord('task', 3).save();
  const childs = await handled();
  project0.destroyRecord();
  await roundTrip();
  await answer(childs);

  assert.equal((await saving).belongsTo('project').id(), null);
  assert.equal(step0.owner, null);
});

test('where the two ends of an edge are saved at once, the later request wins', async (t) => {
  const { project0, person0, handled, answer, roundTrip } = setup(t);
  project0.lead = null;
  project0.save();
  const first = await handled();
  person0.leads = project0;
  person0.save();
  await roundTrip();
  await answer(first);

  assert.equal(person0.leads, project0);
  assert.deepEqual([project0.hasChanges, person0.hasChanges], [false, false]);
});

test("a save's answer still beats a push that came while it was on its way", async (t) => {
  const { store, task0, handled, answer } = setup(t);
  task0.save();
  const request = await handled();
  store.pushPayload({ task: { id: task0.id, name: 'Pushed' } });
  await answer(request);

  assert.equal(task0.name, 'seed0');
});

for (const order of ['parent first', 'child first']) {
  test(`a new embedded child that is also saved by itself is created once: ${order}`, async (t) => {
    const { store, server, database, project1, roundTrip } = setup(t);
    const step = create(store, 'step', { owner: project1 });
    for (const record of order === 'parent first' ? [project1, step] : [step, project1]) record.save();
    await setImmediate();
    assert.equal(server.pending.length, 1);
    await roundTrip();
    await roundTrip();

    assert.deepEqual(keys(database.all('step')), ['step0', 'fresh']);
    assert.deepEqual([step.isNew, step.isSaving, project1.hasChanges], [false, false, false]);
  });
}

test('a new embedded child that is destroyed while its parent saves is deleted on the server', async (t) => {
  const { store, database, project1, handled, answer, roundTrip } = setup(t);
  const step = create(store, 'step', { owner: project1 });
  project1.save();
  const request = await handled();
  step.destroyRecord();
  await answer(request);
  await roundTrip();

  assert.deepEqual(keys(database.all('step')), ['step0']);
  assert.deepEqual(keys(project1.steps), []);
});

test('a new record that names itself keeps that edit for its next save', async (t) => {
  const { store, roundTrip } = setup(t);
  const person = create(store, 'person');
  person.spouse = person;
  person.save();
  await roundTrip();

  assert.equal(person.spouse, person);
  assert.equal(person.hasChanges, true);
});

test('a push that beats the answer to a create does not take its partner or its children', async (t) => {
  const { store, person2, step0, handled, answer, push } = setup(t);
  const project = create(store, 'project', { lead: person2, steps: [step0] });
  project.save();
  const request = await handled();
  push('fresh');
  await answer(request);

  assert.equal(person2.leads, project);
  assert.deepEqual(keys(project.steps), ['step0']);
  assert.equal(project.hasChanges, false);
});

test('a new record may get the id of one that was deleted while it was on its way', async (t) => {
  const { store, server, task2, roundTrip } = setup(t);
  const task = create(store, 'task');
  task.save();
  await setImmediate();
  const [post] = server.pending;
  task2.destroyRecord();
  await roundTrip();
  server.deliver(post, { status: 201, text: JSON.stringify({ task: { id: task2.id, name: 'Reused' } }) });
  await setImmediate();

  assert.equal(store.peekRecord('task', task2.id), task);
  assert.equal(task.name, 'Reused');
});

test('a rollback keeps a removal that a waiting save has taken', async (t) => {
  const { person1, task1, roundTrip } = setup(t);
  person1.pins.push(task1);
  person1.save();
  person1.pins.pop();
  person1.save();
  person1.rollback();
  await roundTrip();

  assert.deepEqual(keys(person1.pins), []);
});

test("an embedded child's save does not settle an edge that its parent's next save changes", async (t) => {
  const { project1, step0, roundTrip } = setup(t);
  project1.steps.push(step0);
  project1.save();
  project1.steps.pop();
  project1.save();
  project1.steps.push(step0);
  await roundTrip();
  await roundTrip({ isTerse: true });

  assert.deepEqual([keys(project1.steps), project1.hasChanges], [['step0'], true]);
});

test('a save that waits names a record once, though it was there twice when the save was called', async (t) => {
  const { store, person2, push, handled, answer } = setup(t);
  person2.save();
  const first = await handled();
  const friend = create(store, 'person', { friends: [person2] });
  friend.save();
  const creation = await handled();
  push('person2');
  person2.save();
  await answer(creation, first);
  const second = await handled();

  assert.deepEqual(second.json.friends, [friend.id]);
  await answer(second);
});
