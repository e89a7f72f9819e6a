import assert from 'node:assert/strict';
import { describe, test } from 'node:test';
import { ActiveModelAdapter, ActiveModelSerializer, JSONAPISerializer } from '../../../dist/core/index.js';
import { saveAll } from '../../../dist/save-all/index.js';
import { rejection } from '../wire/tracker.js';
import { json, messages, names, setup } from './support/setup.js';

const nested = { serialize: 'nested' };

function setupNested(t, settings) {
  const context = setup(t, {
    Adapter: ActiveModelAdapter,
    Serializer: ActiveModelSerializer,
    serializers: {
      project: { attrs: { tasks: nested, owner: nested }, ...settings },
      task: { attrs: { steps: nested }, ...settings },
    },
  });
  const { server, load } = context;
  const [paint, sweep] = ['paint', 'sweep'].map((id) => load('task', id, { note: 'Old' }));
  const project = load('project', 'home', { task_ids: ['paint', 'sweep'] });
  return {
    ...context,
    project,
    paint,
    sweep,
    sent: () => server.requests.at(-1).body.project,
    answer: (body, status) => (server.answer = () => json(body, status)),
  };
}

describe('nested attributes', () => {
  test('close a circle only once a record that their owner names has been deleted', async (t) => {
    const serializers = { project: { attrs: { tasks: nested } } };
    const { server, load, create } = setup(t, {
      Adapter: ActiveModelAdapter,
      Serializer: ActiveModelSerializer,
      serializers,
    });
    const ann = load('user', 'ann');
    const project = load('project', 'home', { owner_id: 'ann', task_ids: [] });
    const task = create('task', 'dust', { project });
    task.blocker = task;
    ann.deleteRecord();
    server.answer = ({ line }) =>
      line.startsWith('PUT') ? json({ project: { id: 'home', task_ids: ['dust'] } }) : undefined;
    await saveAll([project, task, ann]);

    assert.deepEqual(server.log, ['PUT /projects/home', 'DELETE /users/ann', 'PUT /projects/home']);
    assert.equal(server.requests[2].body.project.owner_id, null);
  });

  test('hold the changed children only', async (t) => {
    const { store, project, paint, sweep, create, sent, answer } = setupNested(t);
    await project.save();
    assert.deepEqual(sent(), { name: 'home' });

    const dust = create('task', 'dust', { project });
    paint.note = 'New';
    sweep.deleteRecord();
    answer({ project: { id: 'home', task_ids: ['paint', 7] } });
    const saving = project.save();
    assert.ok([paint, sweep, dust].every((task) => task.isSaving));
    await saving;

    assert.deepEqual(sent().tasks_attributes, [
      { id: 'paint', name: 'paint', note: 'New' },
      { id: 'sweep', _destroy: true },
      { name: 'dust', note: null, blocker_id: null },
    ]);
    assert.deepEqual([dust.id, [...project.tasks], store.peekRecord('task', 'sweep')], ['7', [paint, dust], null]);
    assert.ok([project, paint, dust].every((record) => !record.hasChanges));
  });

  test('and only their changed fields, with changedOnly', async (t) => {
    const { project, paint, sent } = setupNested(t, { changedOnly: true });
    paint.note = 'New';
    await project.save();
    assert.deepEqual(sent(), { tasks_attributes: [{ id: 'paint', note: 'New' }] });
  });

  test('go to any depth, and new children are told apart by their attributes', async (t) => {
    const { create, sent, answer } = setupNested(t);
    const step = create('step', 'mix');
    const tasks = [create('task', 'a', { steps: [step] }), create('task', 'b')];
    const project = create('project', 'shed', { tasks, owner: create('user', 'ann') });
    answer({
      project: {
        id: 1,
        owner_id: 5,
        tasks: [
          { id: 3, name: 'b' },
          { id: 2, name: 'a', step_ids: [4] },
        ],
      },
    });
    await project.save();

    assert.deepEqual(sent().tasks_attributes[0].steps_attributes, [{ name: 'mix' }]);
    assert.deepEqual([sent().owner_attributes.name, 'owner_id' in sent()], ['ann', false]);
    const records = [project, ...tasks, step, project.owner];
    assert.deepEqual(
      records.map(({ id }) => id),
      ['1', '2', '3', '4', '5'],
    );
    assert.ok(records.every((record) => !record.hasChanges));
  });

  test('take ids from sideloaded children, if the answer has no list', async (t) => {
    const { project, create, answer } = setupNested(t);
    const dust = create('task', 'dust', { project });
    answer({
      project: { id: 'home' },
      tasks: [
        { id: 8, name: 'dust', project_id: 'other' },
        { id: 7, name: 'dust', project_id: 'home' },
      ],
    });
    await project.save();
    assert.deepEqual([dust.id, project.hasChanges], ['7', false]);
  });

  test('create nothing twice, even if the answer tells no ids', async (t) => {
    const { project, create, sent, warnings } = setupNested(t);
    create('task', 'dust', { project });
    await Promise.all([project.save(), project.save()]);
    assert.deepEqual([sent(), names(project.tasks)], [{ name: 'home' }, ['paint', 'sweep']]);
    assert.match(warnings()[0], /does not list project.tasks/);
  });

  test('never load or replace a list that is known in part', async (t) => {
    const { server, load, sent } = setupNested(t);
    const project = load('project', 'far', { links: { tasks: '/far/tasks' } });
    load('task', 'one', { project_id: 'far' }).name = 'two';
    await project.save();
    assert.deepEqual([server.log, sent().tasks_attributes], [['PUT /projects/far'], [{ id: 'one', name: 'two' }]]);
  });

  test('keep an edit that is made while they are sent', async (t) => {
    const { project, paint, sent } = setupNested(t);
    paint.note = 'Sent';
    const saving = project.save();
    paint.note = 'Later';
    await saving;
    assert.equal(sent().tasks_attributes[0].note, 'Sent');
    assert.deepEqual(paint.changedAttributes(), { note: ['Sent', 'Later'] });
  });

  test('leave a child deleted and unsaved if the server still lists it', async (t) => {
    const { project, sweep, answer } = setupNested(t);
    sweep.deleteRecord();
    answer({ project: { id: 'home', task_ids: ['paint', 'sweep'] } });
    await project.save();
    assert.deepEqual([sweep.isDeleted, sweep.hasDirtyAttributes], [true, true]);
    const { failed } = await rejection(saveAll([project], { include: 'tasks' }));
    assert.deepEqual(
      failed.map(({ record }) => record),
      [sweep],
    );
    assert.match(failed[0].error.message, /allow_destroy/);
  });

  test('give a child that leaves its new key, and never destroy it', async (t) => {
    const { project, paint, sent } = setupNested(t, { changedOnly: true });
    paint.project = null;
    await project.save();
    assert.deepEqual(sent().tasks_attributes, [{ id: 'paint', project_id: null }]);
    assert.deepEqual([paint.hasChanges, project.hasChanges], [false, false]);
  });

  test('of a belongsTo name another record by its key, and destroy the one that was deleted', async (t) => {
    const { load, sent } = setupNested(t, { changedOnly: true });
    const [ann, bob] = ['ann', 'bob'].map((id) => load('user', id));
    const project = load('project', 'home', { owner_id: 'ann' });
    ann.name = 'Anne';
    await project.save();
    assert.deepEqual(sent(), { owner_attributes: { id: 'ann', name: 'Anne' } });
    project.owner = bob;
    await project.save();
    assert.deepEqual(sent(), { owner_id: 'bob' });
    bob.deleteRecord();
    await project.save();
    assert.deepEqual(sent(), { owner_attributes: { id: 'bob', _destroy: true } });
    assert.equal(project.owner?.name, undefined);
  });

  test('pass errors on to the children that they name', async (t) => {
    const { project, paint, sweep, create, answer } = setupNested(t);
    const step = create('step', '');
    sweep.steps.push(step);
    project.owner = create('user', '');
    const keys = [
      'tasks[0].note',
      'tasks[0].base',
      'tasks[0].steps[0].name',
      'owner.name',
      'tasks.name',
      'tasks[9].name',
    ];
    answer({ errors: Object.fromEntries(keys.map((key) => [key, ['is wrong']])) }, 422);
    await rejection(project.save());

    assert.deepEqual([paint, sweep, step, project.owner].map(messages), [
      [],
      ['note is wrong', 'base is wrong'],
      ['name is wrong'],
      ['name is wrong'],
    ]);
    assert.deepEqual([project.errors.length, project.errors.errorsFor('tasks').length], [2, 2]);

    answer({}, 500);
    await rejection(project.save());
    assert.ok([project, sweep, step].every((record) => record.isValid));
  });

  test('are refused for JSON:API', async (t) => {
    const { create } = setup(t, {
      Serializer: JSONAPISerializer,
      serializers: { project: { attrs: { tasks: nested } } },
    });
    await assert.rejects(create('project', 'home').save(), /project.tasks cannot be nested/);
  });
});

describe('nested attributes in saveAll', () => {
  test('are saved through their owner only', async (t) => {
    const { server, project, paint, sweep } = setupNested(t);
    paint.note = 'New';
    sweep.deleteRecord();
    assert.deepEqual(await saveAll([paint, sweep]), [project, paint, sweep]);
    assert.deepEqual(server.log, ['PUT /projects/home']);
  });

  test('but for a record that joins from elsewhere, which Rails would not find', async (t) => {
    const { server, project, load } = setupNested(t);
    project.tasks.push(load('task', 'dust', { project_id: null }));
    await saveAll([project], { include: 'tasks' });
    assert.deepEqual([server.log, server.requests[0].body.task.project_id], [['PUT /tasks/dust'], 'home']);
  });

  test('fail with their owner, if an error names them', async (t) => {
    const { project, paint, sweep, answer } = setupNested(t);
    for (const task of project.tasks) task.note = 'New';
    answer({ errors: { 'tasks[1].note': ['is wrong'] } }, 422);
    const { failed, skipped } = await rejection(saveAll([project], { include: 'tasks' }));
    assert.deepEqual([failed.map(({ record }) => record), skipped], [[project, sweep], [paint]]);
  });
});

test('attributes that are nested too deep fail unsent, and stay edits', async (t) => {
  const { server, create } = setup(t, {
    Adapter: ActiveModelAdapter,
    Serializer: ActiveModelSerializer,
    serializers: { task: { attrs: { blocker: nested } } },
  });
  let task = null;
  for (let depth = 0; depth < 500; depth++) task = create('task', `task ${depth}`, { blocker: task });

  assert.match((await rejection(task.save())).message, /task.blocker .* nested more than \d+ deep/);
  assert.deepEqual([server.log, task.isNew, task.isSaving, task.blocker.isSaving], [[], true, false, false]);
});
