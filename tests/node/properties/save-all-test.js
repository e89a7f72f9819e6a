import assert from 'node:assert/strict';
import { test } from 'node:test';
import fc from 'fast-check';
import {
  ActiveModelAdapter,
  ActiveModelSerializer,
  attr,
  belongsTo,
  hasMany,
  JSONAPIAdapter,
  JSONAPISerializer,
  Model,
  Store,
} from '../../../dist/core/index.js';
import { saveAll, SaveAllError } from '../../../dist/save-all/index.js';
import { KEYS, StrictServer } from './support/strict-server.js';

const sync = (inverse) => ({ async: false, inverse });
const models = () => ({
  project: Model.extend({
    name: attr(),
    tasks: hasMany('task', sync('project')),
    owner: belongsTo('user', sync(null)),
  }),
  task: Model.extend({
    name: attr(),
    project: belongsTo('project', sync('tasks')),
    blocker: belongsTo('task', sync(null)),
  }),
  user: Model.extend({ name: attr(), favorite: belongsTo('project', sync(null)) }),
});

const edit = fc.record({
  kind: fc.constantFrom('create', 'create', 'link', 'link', 'link', 'link', 'unlink', 'rename', 'delete'),
  type: fc.constantFrom(...Object.keys(KEYS)),
  picks: fc.array(fc.nat(20), { minLength: 3, maxLength: 3 }),
});
const round = fc.record({
  edits: fc.array(edit, { maxLength: 25, size: 'max' }),
  /** For each request in turn: how many ticks it takes, and whether it fails. */
  fates: fc.array(fc.record({ ticks: fc.nat(3), fails: fc.nat(4).map((n) => n === 4) }), { maxLength: 12 }),
});

function createStore(way, changedOnly) {
  const Serializer = (way === 'atomic' ? JSONAPISerializer : ActiveModelSerializer).extend({ changedOnly });
  const project = Serializer.extend(way === 'nested' ? { attrs: { tasks: { serialize: 'nested' } } } : {});
  return new Store({
    models: models(),
    adapters: { application: way === 'atomic' ? JSONAPIAdapter : ActiveModelAdapter },
    serializers: { application: Serializer, project },
  });
}

const alive = (store, type) => store.peekAll(type).filter((record) => !record.isDeleted);

/** The server deletes a project's tasks with it, so the app first deletes some of them, and takes the others out. */
function remove(record) {
  for (const [index, task] of [...(record.tasks ?? [])].entries()) {
    if (index % 2) task.deleteRecord();
    else task.project = null;
  }
  record.deleteRecord();
}

function apply(store, { kind, type, picks }, name) {
  const pick = (list, which) => list[picks[which] % list.length];
  if (kind === 'create') return void store.createRecord(type, { name });
  const record = pick(alive(store, type), 0);
  const [key, target] = pick(Object.entries(KEYS[type]), 1);
  if (!record) return;
  if (kind === 'rename') record.name = name;
  else if (kind === 'delete') remove(record);
  else record[key] = kind === 'link' ? (pick(alive(store, target), 2) ?? null) : null;
}

/** What the app shows, by name, as the server should come to have it. */
function shown(store, nested) {
  // A new nested record that leaves its owner and joins no other is dropped.
  const isKept = (record) => !record.isDeleted && !(record.isNew && nested.has(record) && !record.project);
  const nameOf = (record) => (record && isKept(record) ? record.name : null);
  const lines = Object.entries(KEYS).flatMap(([type, keys]) =>
    store
      .peekAll(type)
      .filter(isKept)
      .map((record) => `${record.name}: ${Object.keys(keys).map((key) => nameOf(record[key]))}`),
  );
  return lines.sort();
}

async function play(server, way, changedOnly, rounds) {
  const store = createStore(way, changedOnly);
  const everything = () => Object.keys(KEYS).flatMap((type) => [...store.peekAll(type)]);
  const save = () => saveAll(everything(), { atomic: way === 'atomic' });
  const nested = new Set();
  let serial = 0;
  for (const { edits, fates } of rounds) {
    for (const step of edits) {
      apply(store, step, `${step.type}-${++serial}`);
      for (const task of way === 'nested' ? store.peekAll('task') : []) if (task.project) nested.add(task);
    }
    const wanted = shown(store, nested);
    server.fates = [...fates];
    for (let tries = 0; ; tries++) {
      const error = await save().then(
        () => undefined,
        (error) => error,
      );
      assert.deepEqual(server.faults, []);
      assert.deepEqual(shown(store, nested), wanted);
      if (!error) break;
      assert.ok(
        error instanceof SaveAllError && error.failed.every(({ error }) => error.status === 503),
        error.message,
      );
      assert.ok(tries < fates.length);
    }
    assert.deepEqual(server.lines(), wanted);
    assert.equal((await save()).length, 0);
    assert.ok(everything().every((record) => !record.isSaving && !record.hasChanges));
  }
  store.destroy();
}

for (const way of ['plain', 'atomic', 'nested']) {
  test(`${way}: once a repeated saveAll succeeds, the server has what the app showed`, async (t) => {
    let server;
    t.mock.method(globalThis, 'fetch', (...args) => server.fetch(...args));
    t.mock.method(console, 'warn', () => {});
    await fc.assert(
      fc.asyncProperty(fc.boolean(), fc.array(round, { minLength: 2, maxLength: 3 }), (changedOnly, rounds) => {
        server = new StrictServer();
        return play(server, way, changedOnly, rounds);
      }),
      { numRuns: Number(process.env.LARDER_RUNS ?? 100), seed: Number(process.env.LARDER_SEED ?? 1) },
    );
  });
}
