// What the app must show. `audit.js` checks what it sends.
import assert from 'node:assert/strict';
import { isUnsaved, read, UNREAD, unlessUnread } from './app.js';
import { factsOf, partsOf, TYPES } from './facts.js';

/** Where a project sends its tasks, it is the project whose save a task's move needs. */
const listHasChanges = (world, fact) =>
  fact.endsWith('.project') &&
  world.settings.style !== 'plain' &&
  world.picture.historyOf(fact).some(({ value }) => value && world.find('store', value)?.hasChanges);

/** No edit is lost. And the first invariant: only what a request carried becomes saved. */
export function checkWishes(world) {
  const { picture, database, calls, nameless } = world;
  for (const place of ['store', 'draft']) {
    for (const { fact, value } of picture.firmIn(place)) {
      const { key, field } = partsOf(fact);
      if (nameless.has(key)) continue;
      const record = world.find(place, key);
      if (!record && field !== 'exists' && world.isOwnerless(place, key)) continue;
      if (!record && field !== 'exists') assert.fail(`The ${place} has lost ${key}`);
      const shown = read(record, fact);
      if (shown !== value && shown !== UNREAD) assert.fail(`The ${place} shows ${fact} as ${shown}, not ${value}`);
      if (calls.length || database.get(fact) === value || !record || !database.has(key)) continue;
      const isPending = place === 'draft' ? world.draft.hasChanges : record.hasChanges || listHasChanges(world, fact);
      if (!isPending)
        assert.fail(`The ${place} takes ${fact} ${value} for saved, but the server has ${database.get(fact)}`);
    }
  }
  for (const { fact, value, fallen } of world.stranded.filter((wish) => picture.isUnsent(wish))) {
    const { key, field } = partsOf(fact);
    if (key !== fallen || !database.rows.has(key) || (field !== 'name' && field !== 'note')) continue;
    if (world.held.draft.get(key)[field] !== value) assert.fail(`The draft has dropped ${fact} with its original`);
  }
}

/** The third invariant: once all is answered and read again, the store shows what the server has, plus its unsaved edits. */
export function checkAgainstServer(world, { allowsEdits }) {
  const { database, picture, store } = world;
  const keys = world.keys();
  const shownKeys = TYPES.flatMap((type) => store.peekAll(type).map(({ key }) => key));
  for (const key of shownKeys)
    assert.equal(shownKeys.indexOf(key), shownKeys.lastIndexOf(key), `${key} is there twice`);

  for (const key of keys) {
    const record = world.find('store', key);
    // An embedded task that no project lists is out of sight.
    if (world.isOwnerless('store', key) && !(record && database.get(`${key}.project`))) continue;
    assert.ok(!record?.isSaving, `${key} is still saving`);
    assert.ok(allowsEdits || !record?.hasDirtyAttributes, `${key} still has changes`);
    for (const fact of [`${key}.exists`, ...(record && database.has(key) ? factsOf(key, keys) : [])]) {
      const shown = read(record, fact);
      if (shown === database.get(fact)) continue;
      const isEdit = allowsEdits && record && picture.wishes.store.has(fact) && isUnsaved(record, fact);
      assert.ok(isEdit, `The store shows ${fact} as ${String(shown)}, but the server has ${database.get(fact)}`);
    }
  }
  checkInverses(world, 'store');
}

/** What the draft has not edited follows the store. */
export function checkAgainstStore(world) {
  if (!world.settings.places.includes('draft')) return;
  const keys = world.keys();
  for (const key of keys) {
    const original = world.find('store', key);
    if (!original || world.isOwnerless('draft', key)) continue;
    const copy = world.find('draft', key);
    for (const fact of factsOf(key, keys).filter((fact) => !world.picture.wishes.draft.has(fact))) {
      const [shown, wanted] = [copy, original].map((record) => read(record, fact));
      const isDiscarded = (other) => world.picture.wishes.draft.has(`${other}.exists`);
      if (shown === null && isDiscarded(partsOf(fact).member ?? String(wanted))) continue;
      assert.equal(shown, wanted, `The draft shows ${fact} as ${String(shown)}, but the store has ${String(wanted)}`);
    }
  }
}

function checkInverses(world, place) {
  const recordsOf = (type) => world.keys(type).flatMap((key) => world.find(place, key) ?? []);
  const tasks = recordsOf('task');
  for (const project of recordsOf('project')) {
    const listed = project.tasks.map(({ key }) => key).sort();
    const naming = tasks.filter((task) => unlessUnread(() => task.project) === project).map(({ key }) => key);
    assert.equal(listed.join(), naming.sort().join(), `${project.key} lists [${listed}], but [${naming}] name it`);
  }
}
