// What users have stored must open in every later release. Never change a sample: a new format adds one.
import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { test } from 'node:test';
import { hydrate } from '../../../dist/hydration/index.js';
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

async function openDatabase(t, name) {
  t.mock.method(console, 'warn', () => {});
  const [store, backend] = [createStore(), memoryBackend()];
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
