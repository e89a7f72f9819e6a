// The cache on its own: no store, no adapter and no Model.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { importSource } from './support/internals.js';

const { Attribute, Cache, changedAttributes, hasChanges, rollback, FIELD_KIND, write, Schema } = await importSource(
  ...['attribute', 'cache', 'edits', 'field', 'write'].map((name) => `core/cache/${name}.ts`),
  'core/schema/schema.ts',
);

/** A kind of field that the core does not know. */
class Caseless extends Attribute {
  isVerbatim = false;

  own(value) {
    return value?.toLowerCase();
  }

  check(value) {
    if (value !== undefined && typeof value !== 'string') throw new Error(`${this} takes text`);
  }
}

const FIELDS = {
  project: [{ name: 'tasks', kind: 'hasMany', type: 'task', options: {} }],
  task: [
    { name: 'title', kind: 'attribute', options: {} },
    { name: 'code', kind: 'attribute', options: {}, [FIELD_KIND]: Caseless },
    { name: 'project', kind: 'belongsTo', type: 'project', options: {} },
  ],
};

function createCache() {
  const announced = [];
  const schema = new Schema({
    has: (name) => name in FIELDS,
    define: (name) =>
      FIELDS[name] && { model: class {}, fields: new Map(FIELDS[name].map((meta) => [meta.name, meta])) },
  });
  const cache = new Cache(schema, {
    edited() {},
    isSent: () => true,
    announce: (states) => announced.push(states.map(String)),
  });
  cache.announcesAll = true;
  const load = (attributes, project, stamp = cache.timeline.stamp()) => {
    const relationships = project && { project: { data: { type: 'project', id: project } } };
    return write(cache, { data: { type: 'task', id: '1', attributes, relationships } }, stamp)[0];
  };
  const field = (state, name) => state.type.field(name);
  return {
    cache,
    announced,
    load,
    get: (state, name) => field(state, name).get(state),
    set: (state, name, value) => field(state, name).set(state, value),
  };
}

test('a document sets both sides of an edge, and is announced once', () => {
  const { announced, load, get } = createCache();
  const task = load({ title: 'Paint' }, '7');
  const [project] = get(task, 'project');

  assert.deepEqual(get(project, 'tasks'), [task]);
  assert.deepEqual(announced, [['task:1', 'project:7']]);
});

test('an edit outlives a payload, and a rollback goes to what that brought', () => {
  const { load, get, set } = createCache();
  const task = load({ title: 'Paint' });
  set(task, 'title', 'Mine');
  load({ title: 'Theirs' });
  assert.deepEqual(changedAttributes(task), { title: ['Theirs', 'Mine'] });

  rollback(task, task.type.attributes);
  assert.deepEqual([get(task, 'title'), hasChanges(task)], ['Theirs', false]);
});

test('an older payload replaces nothing newer, and fills in the rest', () => {
  const { cache, load, get } = createCache();
  const slow = cache.timeline.begin();
  const task = load({ title: 'New' });
  load({ title: 'Old', code: 'a' }, undefined, slow);

  assert.deepEqual([get(task, 'title'), get(task, 'code')], ['New', 'a']);
});

test('a commit saves what was captured, and keeps a later edit', () => {
  const { cache, load, set } = createCache();
  const task = load({ title: 'Paint' });
  set(task, 'title', 'Sent');
  const change = task.type.field('title').collect(task);
  set(task, 'title', 'Typed since');
  const commit = { stamp: cache.timeline.stamp(), laterChanges: () => [] };
  cache.batch(() => task.type.field('title').commit(task, structuredClone(change), commit));

  assert.deepEqual(changedAttributes(task), { title: ['Sent', 'Typed since'] });
});

test('a kind of field from outside checks and keeps its values, and can refuse a whole document', () => {
  const { load, get, set } = createCache();
  const task = load({ title: 'Paint', code: 'AB' });
  set(task, 'code', 'Ab');
  assert.deepEqual([get(task, 'code'), hasChanges(task)], ['ab', false]);

  assert.throws(() => load({ title: 'Other', code: 7 }), /task\.code takes text/);
  assert.equal(get(task, 'title'), 'Paint');
});
