// What an update sends of its relationships, in every format.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { reply } from '../wire/serve.js';
import { ids } from '../wire/tracker.js';
import { forEachFormat } from './support/formats.js';

forEachFormat((setUp) => {
  test('a belongsTo is sent once its inverse names it, and left out once that stops', async (t) => {
    const { push, sent } = await setUp(t);
    const task = push('task', 1);
    push('project', 4, { tasks: [1] });
    assert.deepEqual(await sent(task), { project: '4' });

    push('project', 4, { tasks: [] });
    assert.deepEqual([task.project, await sent(task)], [null, {}]);

    const other = push('project', 5, { tasks: [] });
    other.tasks.push(task);
    other.tasks.pop();
    assert.deepEqual([task.hasChanges, await sent(task)], [false, {}]);
  });

  test('to empty a belongsTo is a change, unless the server has said that it is empty', async (t) => {
    const { push, sent } = await setUp(t);
    const tasks = [push('task', 1), push('task', 2), push('task', 3, { project: null })];
    push('project', 4, { tasks: [2] });
    push('project', 4, { tasks: [] });
    for (const task of tasks) task.project = null;
    assert.deepEqual(
      tasks.map((task) => task.hasChanges),
      [true, true, false],
    );

    for (const task of tasks) assert.deepEqual([await sent(task), task.hasChanges], [{ project: null }, false]);
  });

  for (const async of [false, true]) {
    const kind = async ? 'async' : 'sync';

    test(`an unloaded record is never sent as null, nor dropped from a list: ${kind}`, async (t) => {
      const { store, push, sent } = await setUp(t, { async });
      push('project', 4);
      for (const id of [7, 8, 9]) push('label', id);
      const task = push('task', 1, { project: 4, labels: [7, 8, 9] });
      store.unloadAll('project');
      store.peekRecord('label', 8).unloadRecord();
      assert.deepEqual(await sent(task), { ...(async && { project: '4' }), labels: ['7', '8', '9'] });

      (async ? task.labels.content : task.labels).shift();
      assert.deepEqual((await sent(task)).labels, ['8', '9']);
    });

    test(`a record that the app chose is sent, though it is unloaded with the one that it replaces: ${kind}`, async (t) => {
      for (const order of [
        [4, 5],
        [5, 4],
      ]) {
        const { store, push, sent } = await setUp(t, { async });
        push('project', 4);
        const task = push('task', 1, { project: 4 });
        task.project = push('project', 5);
        for (const id of order) store.peekRecord('project', id).unloadRecord();
        assert.deepEqual([task.hasChanges, await sent(task)], [true, { project: '5' }]);
      }
    });

    test(`a record that the app chose is sent, though it is unloaded before the save: ${kind}`, async (t) => {
      const { push, sent } = await setUp(t, { async });
      const task = push('task', 1, { project: null, labels: [] });
      const [project, label] = [push('project', 4), push('label', 7)];
      task.setProperties({ project, labels: [label] });
      project.unloadRecord();
      label.unloadRecord();

      assert.deepEqual(await sent(task), { project: '4', labels: ['7'] });
    });
  }

  test('a list that only inverses have named is left out, even if one of them is edited', async (t) => {
    const { push, sent } = await setUp(t);
    const task = push('task', 1);
    push('label', 7, { tasks: [1] });
    assert.deepEqual(await sent(task), {});

    push('label', 8, { tasks: [] }).tasks.push(task);
    assert.deepEqual([ids(task.labels), await sent(task)], [['7', '8'], {}]);
  });

  test('if it is edited and has no link, it is sent as it stands, with a warning', async (t) => {
    const { push, sent, warnings } = await setUp(t);
    const task = push('task', 1);
    push('label', 7, { tasks: [1] });
    task.labels.push(push('label', 8));

    assert.deepEqual(await sent(task), { labels: ['7', '8'] });
    assert.match(warnings().join(), /task\.labels is sent as it stands/);
  });

  test('a list that the app assigned is sent, even if it is empty and was never listed', async (t) => {
    const { push, sent } = await setUp(t);
    const task = push('task', 1);
    task.labels = [];

    assert.deepEqual([task.hasChanges, await sent(task), task.hasChanges], [true, { labels: [] }, false]);
  });

  /** A task whose labels, 7 and 8, are behind a link. The store knows of 7 from its inverse. */
  async function linked(t) {
    const app = await setUp(t, { async: true });
    const task = app.push('task', 1, { title: 'A', rank: 1, labels: { links: { related: '/labels-of/1' } } });
    const [known, added] = [app.push('label', 7, { tasks: [1] }), app.push('label', 9, { tasks: [] })];
    const labels = app.body('label', [{ id: 7 }, { id: 8 }]);
    app.server.on('GET /labels-of/1', labels);
    app.onUpdate('task', 1, reply(204));
    return { ...app, task, known, added, labels, reads: () => app.server.log.filter((line) => line.startsWith('GET')) };
  }

  test('a linked list that is unedited is neither loaded nor sent', async (t) => {
    const { task, sent, reads } = await linked(t);

    assert.deepEqual([await sent(task), reads()], [{ title: 'A', rank: 1 }, []]);
  });

  test('one that is edited, even through its inverse, is loaded and then sent whole', async (t) => {
    const { task, added, known, sent, reads } = await linked(t);
    (await added.tasks).push(task);
    (await known.tasks).pop();

    assert.deepEqual([(await sent(task)).labels, reads()], [['8', '9'], ['GET /labels-of/1']]);
  });

  test('an assignment that keeps a shown member is such an edit', async (t) => {
    const { task, added, known, sent } = await linked(t);
    task.labels = [known, added];

    assert.deepEqual((await sent(task)).labels.sort(), ['7', '8', '9']);
  });

  test('one that keeps none replaces the list unseen', async (t) => {
    const { task, added, sent, reads } = await linked(t);
    task.labels = [added];

    assert.deepEqual([(await sent(task)).labels, reads()], [['9'], []]);
  });

  test('if the list cannot be loaded, nothing is sent and the edit stays', async (t) => {
    const { server, task, added, known, writes } = await linked(t);
    server.on('GET /labels-of/1', reply(500));
    task.labels = [known, added];

    await assert.rejects(task.save(), { status: 500 });
    assert.deepEqual([writes(), task.hasMany('labels').ids(), task.hasChanges], [[], ['7', '9'], true]);
  });

  test('nor is a part of it sent if its owner is unloaded first', async (t) => {
    const { task, added, known, writes } = await linked(t);
    task.labels = [known, added];
    const saving = task.save();
    task.unloadRecord();

    await assert.rejects(saving, /not all of task\.labels could be loaded/);
    assert.deepEqual(writes(), []);
  });

  test('a save that waits for a list takes in what payloads change meanwhile, and no later edit', async (t) => {
    const { server, push, task, added, known, labels, writes } = await linked(t);
    const held = server.hold('GET /labels-of/1');
    task.labels = [known, added];
    const saving = task.save();
    const { answer } = await held;
    push('task', 1, { rank: 2 });
    task.title = 'Later';
    answer(labels);
    await saving;

    assert.deepEqual([writes()[0].rank, writes()[0].title], [2, 'A']);
  });

  test('a list of which one page is known is left out, or else loaded to its last page', async (t) => {
    const { server, body, push, sent } = await setUp(t, { async: true });
    const data = [{ type: 'label', id: push('label', 7).id }];
    const task = push('task', 1, { labels: { data, links: { next: '/labels-of/1?page=2' } } });
    server.on(
      'GET /labels-of/1?page=2',
      reply(200, body('label', [{ id: 8, name: 'B' }]), { link: '</labels-of/1?page=3>; rel="next"' }),
    );
    server.on('GET /labels-of/1?page=3', body('label', [{ id: 9, name: 'C' }]));
    assert.deepEqual(await sent(task), {});

    (await task.labels).pop();
    assert.deepEqual(await sent(task), { labels: ['8', '9'] });
  });
});
