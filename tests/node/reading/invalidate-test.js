import assert from 'node:assert/strict';
import { test } from 'node:test';
import { belongsTo, hasMany } from '../../../dist/core/index.js';
import { Draft } from '../../../dist/draft/index.js';
import { reply } from '../wire/serve.js';
import { ids, tracker } from '../wire/tracker.js';

const models = {
  board: {
    tasks: hasMany('task', { async: true, inverse: null }),
    owner: belongsTo('user', { async: true, inverse: null }),
  },
};
const LINKED = { id: 1, links: { tasks: '/boards/1/tasks', owner: '/boards/1/owner' } };

async function linkedBoard(t) {
  const app = await tracker(t, { models });
  app.server.on('GET /boards/1/tasks', [{ id: 1 }], [{ id: 2 }]);
  app.server.on('GET /boards/1/owner', { id: 1 }, { id: 2 });
  const board = app.load('board', LINKED);
  const read = async (record = board) => [ids(await record.tasks).join(), (await record.owner).id];
  return { ...app, board, read };
}

const REACHES = [
  [undefined, ['2', '2']],
  ['board', ['2', '2']],
  ['task', ['2', '1']],
  ['project', ['1', '1']],
];
for (const [name, expected] of REACHES) {
  test(`invalidate(${name ?? ''}) has the links of that model, and those to it, load when next read`, async (t) => {
    const { store, server, read } = await linkedBoard(t);
    await read();
    store.invalidate(name);
    assert.equal(server.requests.length, 2);
    assert.deepEqual(await read(), expected);
    const count = server.requests.length;
    await read();
    assert.equal(server.requests.length, count);
  });
}

test('a relationship that failed loads again, by link or by id', async (t) => {
  const { store, server, load } = await tracker(t, { models });
  const board = load('board', { id: 1, owner: 7, links: { tasks: '/boards/1/tasks' } });
  server.on('GET /boards/1/tasks', reply(503), [{ id: 4 }]);
  server.on('GET /users/7', reply(503), { id: 7 });
  for (const name of ['tasks', 'owner', 'tasks', 'owner']) await assert.rejects(async () => board[name], /503/);
  store.invalidate();
  assert.deepEqual([ids(await board.tasks), (await board.owner).id], [['4'], '7']);
});

test('a load that began before it is not the last word', async (t) => {
  const { store, server, board } = await linkedBoard(t);
  const arriving = server.hold('GET /boards/1/tasks');
  const early = board.tasks;
  const { answer } = await arriving;
  store.invalidate();
  server.on('GET /boards/1/tasks', [{ id: 2 }]);
  const late = board.tasks;
  answer([{ id: 1 }]);
  assert.deepEqual([ids(await late), ids(await early)], [['2'], ['2']]);
});

test('unsaved edits stay', async (t) => {
  const { store, load, board, read } = await linkedBoard(t);
  (await board.tasks).push(load('task', { id: 9 }));
  board.owner = load('user', { id: 9 });
  store.invalidate();
  assert.deepEqual(await read(), ['2,9', '9']);
});

test("a draft's copy loads again too", async (t) => {
  const { store, board, read } = await linkedBoard(t);
  const copy = new Draft(store).edit(board);
  await read(copy);
  store.invalidate();
  assert.deepEqual(await read(copy), ['2', '2']);
});
