// A server that keeps each side of a relationship as it is sent, as json-server does, and an app that saves both.
import assert from 'node:assert/strict';
import { describe, test } from 'node:test';
import { attr, hasMany, JSONSerializer } from '../../../dist/core/index.js';
import { ids, refuse, save, setupSite, taskFields } from './support/pages.js';

const setup = (t) =>
  setupSite(t, {
    tables: {
      projects: [
        { id: 1, name: 'Home', tasks: [1, 2] },
        { id: 2, name: 'Work', tasks: [] },
      ],
      labels: [{ id: 1, name: 'red', tasks: [1] }],
    },
    models: {
      task: () => ({ ...taskFields(), labels: hasMany('label', { async: false, inverse: 'tasks' }) }),
      label: () => ({ name: attr('string'), tasks: hasMany('task', { async: false, inverse: 'labels' }) }),
    },
    serializers: { project: JSONSerializer.extend({ attrs: { tasks: { serialize: true } } }) },
  });

/** Each side of each relationship, as the server has it. */
function sidesOn({ tables }) {
  const sides = (rows, field) => rows.map((row) => `${row.id}:${row[field] ?? ''}`).join(' ');
  return {
    lists: sides(tables.projects, 'tasks'),
    projects: sides(tables.tasks, 'project'),
    labels: sides(tables.tasks, 'labels'),
    labelled: sides(tables.labels, 'tasks'),
  };
}

const AT_FIRST = { lists: '1:1,2 2:', projects: '1:1 2:1', labels: '1:1 2:', labelled: '1:1' };
const MOVED = { lists: '1:2 2:1', projects: '1:2 2:1' };

/** Each makes an edit, and gives the records to save in turn. */
const EDITS = {
  'a new child': [
    ({ store, project }) => [store.createRecord('task', { project: project(2) }), project(2)],
    { lists: '1:1,2 2:101', projects: '1:1 2:1 101:2', labels: '1:1 2: 101:' },
  ],
  'a move, with the child first': [
    ({ task, project }) => [Object.assign(task(1), { project: project(2) }), project(1), project(2)],
    MOVED,
  ],
  'a move, with the new owner first': [
    ({ task, project }) => (project(2).tasks.push(task(1)), [project(2), project(1), task(1)]),
    MOVED,
  ],
  'a move, with the former owner first': [
    ({ task, project }) => (project(2).tasks.push(task(1)), [project(1), project(2), task(1)]),
    MOVED,
  ],
  'a child that is taken out': [
    ({ task, project }) => (project(1).tasks.shift(), [project(1), task(1)]),
    { lists: '1:2 2:', projects: '1: 2:1' },
  ],
  'a many-to-many': [
    ({ task, label }) => (label(1).tasks.splice(0, 1, task(2)), [label(1), task(1), task(2)]),
    { labels: '1: 2:1', labelled: '1:2' },
  ],
};

/** How many saves go before the network does, and whether the page is reloaded before it is back. */
const WAYS = {
  online: [Infinity, false],
  offline: [0, false],
  'offline, through a reload': [0, true],
  'offline after the first save, through a reload': [1, true],
};

for (const [name, [edit, expected]] of Object.entries(EDITS)) {
  describe(`both sides of ${name} reach the server`, () => {
    for (const [way, [sentAtOnce, isReloaded]] of Object.entries(WAYS)) {
      test(way, async (t) => {
        const { site, server, page } = await setup(t);
        for (const [index, record] of edit(page).entries()) {
          if (index === sentAtOnce) site.goOffline();
          await record.save();
        }
        const next = isReloaded ? await site.reload(page) : page;

        assert.deepEqual([await next.reconnect(), sidesOn(server)], [[], { ...AT_FIRST, ...expected }]);
      });
    }
  });
}

describe('the second side', () => {
  async function addLabel(t) {
    const all = await setup(t);
    all.site.goOffline();
    await save(all.task(2), { labels: [all.label(1)] });
    await save(all.label(1), { name: 'pink' });
    return all;
  }

  test('is noted in its row once the first has gone, in the form that later releases must read', async (t) => {
    const { site, server, reconnect } = await addLabel(t);
    server.once('GET /labels/1', refuse(503));
    await reconnect();
    const [task, label] = [
      { type: 'task', id: '2' },
      { type: 'label', id: '1' },
    ];

    assert.deepEqual(JSON.parse((await site.rows())[0]).inverses, {
      'label:1 tasks task:2': { told: [task, 'labels', label, true], inverse: [label, 'tasks', task, true] },
    });
  });

  test('is not sent if the first is discarded', async (t) => {
    const { server, outbox, reconnect } = await addLabel(t);
    await outbox.entries[0].discard();

    assert.deepEqual([await reconnect(), sidesOn(server), server.row('labels', 1).name], [[], AT_FIRST, 'pink']);
  });

  test('is not sent if someone has undone the first', async (t) => {
    const { server, label, reconnect } = await addLabel(t);
    server.once('GET /labels/1', refuse(503));
    assert.deepEqual([await reconnect(), server.written], [['update waiting'], ['PUT /tasks/2']]);
    server.row('tasks', 2).labels = [];

    assert.deepEqual([await reconnect(), sidesOn(server), ids(label(1).tasks)], [[], AT_FIRST, ['1']]);
  });

  test('keeps what someone else has done to its list', async (t) => {
    const { server, reconnect } = await addLabel(t);
    server.row('labels', 1).tasks = [];

    assert.deepEqual([await reconnect(), sidesOn(server).labelled], [[], '1:2']);
  });

  test('is not sent if its record was not saved', async (t) => {
    const { site, server, task, label, reconnect } = await setup(t);
    site.goOffline();
    await save(task(2), { labels: [label(1)] });

    assert.deepEqual([await reconnect(), server.written], [[], ['PUT /tasks/2']]);
  });
});
