// What users have stored must open in every later release. Never change a sample: a new format adds one.
import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { test } from 'node:test';
import { hydrate } from '../../../dist/hydration/index.js';
import { Outbox } from '../../../dist/outbox/index.js';
import { memoryBackend, persist } from '../../../dist/persist/index.js';
import { createStore, Money, readAll } from './support/sample-app.js';

const sample = (name) => readFileSync(new URL(`samples/${name}`, import.meta.url), 'utf8');

const SHOWN = {
  list: ['Home', { total: 9 }, true, ['1', '2']],
  task: ['Paint', '2025-03-09T14:30:00.123Z', new Money(250), { $: 'mine', zero: -0 }, ['Sand', 'Prime']],
  sent: '2025-03-09T14:30:00.123456Z',
  notes: ['Hi'],
  alias: '4',
  theme: 'dark',
};

async function openDatabase(t, name, ajax) {
  t.mock.method(console, 'warn', () => {});
  const [store, backend] = [createStore(ajax), memoryBackend()];
  const rows = Object.entries(JSON.parse(sample(name)));
  const fill = async ({ put }) => rows.forEach(([key, row]) => put(key, JSON.stringify(row)));
  await (await backend.open('sample', () => {})).transact(fill, { isWrite: true });
  t.after(() => store.destroy());
  return { store, storage: persist(store, { name: 'sample', backend, maxAge: Infinity, version: 3 }) };
}

test('a page of format 1 hydrates', async () => {
  const store = createStore();
  hydrate(store, sample('page-1.json'));

  assert.deepEqual(await readAll(store), SHOWN);
});

test('a database of format 1 answers its reads', async (t) => {
  const { store, storage } = await openDatabase(t, 'database-1.json');

  assert.deepEqual([await readAll(store), storage.error], [SHOWN, null]);
  await assert.rejects(store.findRecord('task', 3));
});

test('a database of format 1 gives back its draft', async (t) => {
  const { store, storage } = await openDatabase(t, 'database-1.json');
  const draft = await storage.draft('form');
  const [paint, sweep] = ['1', '2'].map((id) => draft.edit(store.peekRecord('task', id)));

  assert.deepEqual([paint.title, paint.cost, sweep.isDeleted], ['Mine', new Money(300), true]);
  assert.deepEqual(
    paint.steps.map(({ text }) => text),
    ['Prime twice', 'Coat'],
  );
  assert.deepEqual(
    [paint.project.name, paint.project.isNew, draft.conflicts, storage.error],
    ['Garden', true, [], null],
  );
});

const statusesOf = ({ entries }) => entries.map(({ operation, status }) => `${operation} ${status}`);

test('a database of format 1 shows the entries of its outbox', async (t) => {
  const { store, storage } = await openDatabase(t, 'outbox-1.json');
  const outbox = new Outbox(storage);
  await storage.ready;
  const [refused, conflict, uncertain, paint] = outbox.entries.map(({ record }) => record);
  const [{ field, mine, theirs }] = outbox.entries[1].conflicts;

  assert.deepEqual([refused.errors.messages, refused.project.id], [['is blank'], '7']);
  assert.deepEqual([conflict.id, field, mine, theirs, uncertain.text], ['2', 'title', 'Mine', 'Theirs', 'Unanswered']);
  assert.deepEqual([paint.cost, paint.dueAt, paint.steps[0].text], [new Money(300), new Date(1e12), 'Sand']);
  assert.deepEqual(
    [store.peekRecord('task', 3), store.peekRecord('task', 4).title, storage.error],
    [null, 'Rinse', null],
  );
});

test('a database of format 1 sends the entries that wait', async (t) => {
  const sent = [];
  const withId = (data) => ({ data: { ...data, id: data.id ?? String(sent.length + 100) } });
  const { storage } = await openDatabase(t, 'outbox-1.json', async (url, method, { data: body } = {}) => {
    if (method === 'GET') return { data: { type: 'tasks', id: url.split('/').pop() } };
    if (method !== 'HEAD') sent.push([`${method} ${url}`, body]);
    const operations = body?.['atomic:operations'];
    return operations ? { 'atomic:results': operations.map(({ data }) => withId(data)) } : body && withId(body.data);
  });
  const outbox = new Outbox(storage);
  await storage.ready;
  await outbox.send();
  const bodies = new Map(sent);

  assert.deepEqual(statusesOf(outbox), ['create refused', 'update conflict', 'create uncertain']);
  assert.deepEqual(sent.map(([line]) => line).sort(), [
    'DELETE /tasks/3',
    'PATCH /tasks/1',
    'POST /operations',
    'POST /projects',
    'POST /tasks',
  ]);
  assert.equal(bodies.get('PATCH /tasks/1').data.attributes.cost, 300);
  assert.match(bodies.get('POST /tasks').data.relationships.project.data.id, /^10\d$/);
  assert.equal(bodies.get('POST /operations')['atomic:operations'].length, 2);
});
