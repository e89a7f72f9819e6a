// What an update sends of its attributes, in every format.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { attr } from '../../../dist/core/index.js';
import { reply } from '../wire/serve.js';
import { forEachFormat, setUpAs } from './support/formats.js';

const flagged = { task: { notify: attr('boolean', { defaultValue: true }) } };

forEachFormat((setUp) => {
  test('what the server never gave and the app never set is left out, and a null from either is sent', async (t) => {
    const { push, sent } = await setUp(t);
    const [summary, cleared] = [push('task', 1, { title: 'A' }), push('task', 2)];
    cleared.rank = null;

    assert.deepEqual(await sent(summary), { title: 'A' });
    assert.deepEqual(await sent(cleared), { rank: null });
    assert.deepEqual(await sent(push('task', 3, { rank: null, project: null, labels: [] })), {
      rank: null,
      project: null,
      labels: [],
    });
  });

  test('an edit that is rolled back is unknown again', async (t) => {
    const { push, sent } = await setUp(t);
    const task = push('task', 1, { title: 'A' });
    task.setProperties({ rank: 2, project: push('project', 4), labels: [push('label', 7)] });
    task.rollback();

    assert.deepEqual(await sent(task), { title: 'A' });
  });

  test('a default is sent, with a warning if other records were given that field', async (t) => {
    const { push, sent, warnings } = await setUp(t, flagged);
    assert.deepEqual(await sent(push('task', 1)), { notify: true });
    assert.deepEqual(warnings(), []);

    push('task', 2, { notify: false });
    assert.deepEqual(await sent(push('task', 3)), { notify: true });
    assert.match(warnings().join(), /task\.notify is sent with its defaultValue/);
  });

  test('a default is left out while only sparse reads have told of the record', async (t) => {
    const { store, server, body, path, sent } = await setUp(t, flagged);
    server.on(`GET ${path('task', 1)}`, body('task', { id: 1, title: 'A' }));
    server.on(`GET ${path('task')}`, body('task', [{ id: 2, title: 'B' }]));
    const found = await store.findRecord('task', 1, { fields: ['title'] });
    const [queried] = await store.query('task', { fields: { tasks: 'title' } });

    assert.deepEqual(
      [await sent(found), await sent(found), await sent(queried)],
      [{ title: 'A' }, { title: 'A' }, { title: 'B' }],
    );
    await found.reload();
    assert.deepEqual(await sent(found), { title: 'A', notify: true });
    queried.notify = true;
    assert.deepEqual(await sent(queried), { title: 'B', notify: true });
  });

  test('changedOnly sends a field that is set to its default, once', async (t) => {
    const { push, sent } = await setUp(t, { ...flagged, serializer: { changedOnly: true } });
    const task = push('task', 1, { title: 'A' });
    task.notify = true;

    assert.deepEqual([await sent(task), await sent(task)], [{ notify: true }, {}]);
  });

  test('a save that waited sends what the create before it learnt', async (t) => {
    const { store, server, body, path, onUpdate, writes } = await setUp(t);
    server.on(`POST ${path('task')}`, body('task', { id: 1, title: 'Tidied', rank: 3 }));
    onUpdate('task', 1, reply(204));
    const task = store.createRecord('task', { title: ' tidied' });
    await Promise.all([task.save(), task.save()]);

    assert.deepEqual([writes()[1].title, writes()[1].rank, task.title, task.rank], ['Tidied', 3, 'Tidied', 3]);
  });

  test('quick saves pass a lock, each with its own edit and none from later', async (t) => {
    const { push, body, onUpdate, writes } = await setUp(t);
    onUpdate('task', 1, ...[2, 3, 4].map((rank) => body('task', { id: 1, rank })));
    const task = push('task', 1, { title: 'Start', rank: 1 });
    const saves = ['A', 'B', 'Start'].map((title) => Object.assign(task, { title }).save());
    task.title = 'Unsaved';
    await Promise.all(saves);

    assert.deepEqual(writes(), [
      { title: 'A', rank: 1 },
      { title: 'B', rank: 2 },
      { title: 'Start', rank: 3 },
    ]);
    assert.deepEqual(task.changedAttributes(), { title: ['Start', 'Unsaved'] });
  });
});

for (const [format, empty] of Object.entries({
  JSON: { rank: null, project: null },
  REST: { rank: null, project: null },
  Rails: { rank: null, project: null },
  Django: { project: null },
  'JSON:API': { rank: null },
})) {
  test(`${format} writes unknown fields with sendUnknown and, unless it is Django, in a create`, async (t) => {
    const loose = await setUpAs(format, t, { serializer: { sendUnknown: true } });
    assert.deepEqual(await loose.sent(loose.push('task', 1, { title: 'A' })), { title: 'A', ...empty });

    const { store, server, body, path, writes } = await setUpAs(format, t);
    server.on(`POST ${path('task')}`, body('task', { id: 1 }));
    await store.createRecord('task', { title: 'A' }).save();
    // Django refuses `null` for a key that has a default.
    assert.deepEqual(writes(), [{ title: 'A', ...(format !== 'Django' && empty) }]);
  });
}

test('serialize() still writes unknown fields, and an update still calls the hooks for them', async (t) => {
  const called = [];
  const serializer = {
    serializeAttribute(snapshot, json, name, meta) {
      called.push(name);
      this._super(snapshot, json, name, meta);
    },
  };
  const { push, sent } = await setUpAs('JSON', t, { serializer });
  const task = push('task', 1, { title: 'A' });

  assert.deepEqual([await sent(task), called], [{ title: 'A' }, ['title', 'rank']]);
  assert.deepEqual(task.serialize(), { title: 'A', rank: null, project: null });
});

test("a change in place is the app's, and outlasts the answer that its save waited for", async (t) => {
  const { push, onUpdate, writes } = await setUpAs('JSON', t, { task: { tags: attr() } });
  onUpdate('task', 1, { id: 1, tags: ['a'] }, reply(204));
  const task = push('task', 1, { tags: ['a'] });
  const first = task.save();
  task.tags.push('b');
  await Promise.all([first, task.save()]);

  assert.deepEqual([writes()[1], task.tags], [{ tags: ['a', 'b'] }, ['a', 'b']]);
});

test('a generated default that is a primitive stays the same across a rollback', async (t) => {
  let count = 0;
  const { push } = await setUpAs('JSON', t, {
    task: { key: attr('string', { defaultValue: () => `key-${++count}` }) },
  });
  const task = push('task', 1, { title: 'A' });
  assert.equal(task.key, 'key-1');
  task.title = 'B';
  task.rollbackAttributes();

  assert.equal(task.key, 'key-1');
});
