import assert from 'node:assert/strict';
import { test } from 'node:test';
import { attr, hasMany, Model, Store } from '../../../dist/core/index.js';
import { Draft } from '../../../dist/draft/index.js';
import { ids } from '../wire/tracker.js';
import { setup, titles } from './support/setup.js';

const conflictsOf = (draft) => draft.conflicts.map(({ field, mine, theirs }) => [field, mine, theirs]);

test("a copy is one instance of the record's class, and the store hears nothing of its edits", async (t) => {
  const { store, project, paint, draft, copy } = await setup(t);
  const heard = [];
  store.subscribe((records) => heard.push(...records));
  assert.equal(copy.constructor, project.constructor);
  assert.ok(draft.edit(project) === copy && draft.edit(copy) === copy && draft.original(copy) === project);
  assert.equal(copy.tasks[0], draft.edit(paint));

  copy.tasks[0].title = 'Paint twice';
  const mow = draft.createRecord('task', { title: 'Mow', project });
  assert.deepEqual(
    [titles(copy.tasks), titles(project.tasks)],
    [
      ['Paint twice', 'Sweep', 'Mow'],
      ['Paint', 'Sweep'],
    ],
  );
  assert.deepEqual(new Set(draft.changedRecords), new Set([copy.tasks[0], mow, copy]));
  assert.deepEqual([draft.original(mow), heard], [null, []]);
});

test('an edit that is undone by hand is no change', async (t) => {
  const { draft, copy } = await setup(t);
  copy.name = 'House';
  const task = copy.tasks.pop();
  copy.name = 'Home';
  copy.tasks.push(task);
  assert.equal(draft.hasChanges, false);
});

test('objects, arrays and dates are copied, and an instance of a class is shared', async (t) => {
  const { store, draft } = await setup(t, { models: { note: { data: attr(), at: attr(), url: attr() } } });
  const attributes = { data: { tags: ['a'] }, at: new Date(0), url: new URL('http://localhost/') };
  const note = store.push({ data: { type: 'note', id: '1', attributes } });
  const copy = draft.edit(note);

  copy.data.tags.push('b');
  copy.at.setTime(5);
  assert.deepEqual([note.data, +note.at, copy.url === note.url], [{ tags: ['a'] }, 0, true]);
  assert.deepEqual(copy.changedAttributes(), { data: [{ tags: ['a'] }, { tags: ['a', 'b'] }] });

  draft.apply();
  copy.data.tags.push('c');
  assert.deepEqual(note.data, { tags: ['a', 'b'] });
});

test("a generated default is the original's, and a new record keeps its own when it is applied", async (t) => {
  let count = 0;
  const { load, draft } = await setup(t, { models: { note: { key: attr({ defaultValue: () => ++count }) } } });
  const note = load('note', { id: 1 });
  assert.equal(draft.edit(note).key, note.key);

  const created = draft.createRecord('note');
  const { key } = created;
  draft.apply();
  assert.deepEqual([draft.original(created).key, created.key], [key, key]);
});

test("a copy follows the store's unsaved edits, which are not the draft's changes", async (t) => {
  const { store, project, paint, draft, copy } = await setup(t);
  project.name = 'House';
  store.createRecord('task', { title: 'Mow', project });
  paint.deleteRecord();
  assert.deepEqual(
    [copy.name, titles(copy.tasks), copy.tasks[0].isDeleted],
    ['House', ['Paint', 'Sweep', 'Mow'], true],
  );
  assert.equal(draft.hasChanges, false);

  for (const record of [paint, project, store.peekAll('task')[2]]) record.rollback();
  assert.deepEqual([copy.name, titles(copy.tasks), copy.tasks[0].isDeleted], ['Home', ['Paint', 'Sweep'], false]);
});

test('an edit outlasts the same one in the store', async (t) => {
  const { project, copy } = await setup(t);
  copy.name = 'House';
  project.name = 'House';
  project.rollback();
  assert.equal(copy.name, 'House');
});

test('a conflict lasts while both sides differ from each other and from where they began', async (t) => {
  const { load, project, draft, copy } = await setup(t);
  project.name = 'Before';
  copy.name = 'Mine';
  assert.deepEqual(conflictsOf(draft), []);
  project.name = 'Theirs';
  assert.deepEqual(conflictsOf(draft), [['name', 'Mine', 'Theirs']]);
  project.name = 'Before';
  assert.deepEqual(conflictsOf(draft), []);

  project.rollback();
  assert.deepEqual(conflictsOf(draft), [['name', 'Mine', 'Home']]);
  load('project', { id: 1, name: 'Mine' });
  assert.deepEqual([conflictsOf(draft), draft.hasChanges], [[], false]);
});

test('relationships conflict too, and to take theirs ends that', async (t) => {
  const { load, paint, sweep, draft, copy } = await setup(t);
  const [work, play] = [2, 3].map((id) => load('project', { id }));
  const task = draft.edit(paint);
  task.project = work;
  load('task', { id: 1, project: 3 });
  assert.deepEqual(conflictsOf(draft), [['project', draft.edit(work), play]]);
  assert.deepEqual([ids(draft.edit(play).tasks), ids(copy.tasks)], [[], ['2']]);
  task.project = draft.conflicts[0].theirs;
  assert.deepEqual([conflictsOf(draft), draft.hasChanges], [[], false]);

  copy.tasks.pop();
  const mow = load('task', { id: 3, project: 1 });
  assert.deepEqual(conflictsOf(draft), [['tasks', [draft.edit(mow)], [sweep, mow]]]);
});

test('a new record of the store is edited, rolled back and deleted like any other', async (t) => {
  const { store, draft } = await setup(t);
  const mow = store.createRecord('task', { title: 'Mow' });
  const copy = draft.edit(mow);
  assert.deepEqual([copy.isNew, draft.hasChanges], [true, false]);

  copy.title = 'Mow twice';
  copy.rollback();
  assert.deepEqual([copy.title, copy.isNew], ['Mow', true]);
  copy.deleteRecord();
  assert.deepEqual([copy.isDeleted, mow.isDeleted, draft.hasChanges], [true, false, true]);
  await draft.save();
  assert.deepEqual([mow.isDeleted, store.peekAll('task').length], [true, 2]);
});

test('a copy goes when its original does', async (t) => {
  const { store, paint, draft, copy } = await setup(t);
  const [first, second] = copy.tasks;
  first.title = 'Paint twice';
  store.pushDeletion('task', 1);
  assert.deepEqual(
    [first.isDeleted, first.title, ids(copy.tasks), draft.hasChanges],
    [true, 'Paint twice', ['2'], false],
  );
  assert.equal(draft.original(first), paint);

  const created = draft.createRecord('task');
  store.unloadAll();
  assert.deepEqual([second.isEmpty, second.title, created.isEmpty, draft.hasChanges], [true, 'Sweep', true, false]);
});

test('to unload a copy leaves the original, and a fresh copy takes its place', async (t) => {
  const { project, copy } = await setup(t);
  copy.tasks[0].title = 'Paint twice';
  copy.tasks[0].unloadRecord();
  assert.deepEqual(
    [titles(copy.tasks), titles(project.tasks)],
    [
      ['Paint', 'Sweep'],
      ['Paint', 'Sweep'],
    ],
  );
});

test("the methods of a model, and of the app's store, work within the draft", () => {
  const List = Model.extend({
    items: hasMany('item', { async: false, inverse: null }),
    add(text) {
      this.items.push(this.store.createItem(text));
    },
  });
  class AppStore extends Store {
    createItem(text) {
      return this.createRecord('item', { text });
    }
  }
  const store = new AppStore({ models: { list: List, item: Model.extend({ text: attr() }) } });
  const copy = new Draft(store).edit(store.push({ data: { type: 'list', id: '1' } }));
  const live = copy.store.live('item', { sortBy: 'text' });
  copy.add('b');
  store.createItem('a');

  const texts = (items) => items.map(({ text }) => text);
  assert.deepEqual([texts(copy.items), texts(live), texts(store.peekAll('item'))], [['b'], ['a', 'b'], ['a']]);
  assert.equal(copy.store.peekRecord('list', 1), copy);
  assert.ok(copy.store instanceof AppStore);
});

test('two drafts of one store see nothing of each other until one is applied', async (t) => {
  const { store, project, draft, copy } = await setup(t);
  const other = new Draft(store);
  copy.name = 'House';
  assert.equal(other.edit(project).name, 'Home');
  other.edit(project).name = 'Flat';
  draft.apply();
  assert.deepEqual(conflictsOf(other), [['name', 'Flat', 'House']]);
});

test('what belongs elsewhere is refused', async (t) => {
  const { store, project, paint, draft, copy } = await setup(t);
  const stranger = new Draft(store).edit(project);
  assert.throws(() => (paint.project = copy), /is a draft's, and not in this store.*original/);
  assert.throws(() => (copy.tasks[0].project = stranger), /not in this store/);
  assert.throws(() => draft.edit(stranger), /belongs to another store or draft/);
  assert.throws(() => draft.edit(null), /takes a record, but got null/);
  assert.throws(() => draft.edit(Promise.resolve(project)), /Await it first/);
  assert.throws(() => draft.createRecord('task', { id: 2 }), /already in the store/);
  assert.throws(() => new Draft(), /needs a store/);
  assert.throws(() => new Draft(copy.store), /not a draft's/);
  assert.equal(draft.hasChanges, false);
});

test('an original that a prune finds gone is a conflict, if the draft has input that needs it', async (t) => {
  const { store, paint, sweep, draft } = await setup(t);
  const [edited] = [paint, sweep].map((task) => draft.edit(task));
  edited.title = 'Paint twice';
  t.mock.method(store.adapterFor('task'), 'findAll', async () => []);
  t.mock.method(store.serializerFor('task'), 'normalizeResponse', () => ({ data: [] }));

  await store.findAll('task', { reload: true, prune: true });

  assert.deepEqual([conflictsOf(draft), edited.title], [[[null, edited, null]], 'Paint twice']);
  await assert.rejects(draft.save(), ({ failed }) => /someone else has deleted it/.test(failed[0].error.message));
});
