// How a sequence ends: all is answered and read again, and the user saves or takes back what is left.
import assert from 'node:assert/strict';
import { saveAll } from '../../../../dist/save-all/index.js';
import { checkAgainstServer, checkAgainstStore } from './checks.js';
import { partsOf, targetOf } from './facts.js';
import { everything } from './steps.js';

async function readAgain(world) {
  const { database, server } = world;
  world.log.push('store: read everything');
  server.pushRows([...database.rows.values()]);
  await world.drain();
  world.nameless.clear();
}

export async function comeToRest(world) {
  await world.drain();
  await readAgain(world);
  checkAgainstServer(world, { allowsEdits: true });
  checkAgainstStore(world);
}

/** A lock refuses each record once, and a record may wait for another. Gives the last error. */
async function saveUntilDone(world, place, save) {
  for (let tries = 0; ; tries++) {
    world.log.push(`${place}: save everything`);
    const call = world.save(place, save, { isGraph: true });
    await world.drain();
    const { error } = call.outcome;
    if (!error || tries === 5) return error;
    await readAgain(world);
  }
}

/** The draft cannot save an edit of a record that the store is about to delete, or one that names it. */
const needsDeleted = ({ picture }, { fact, value }) =>
  [partsOf(fact).key, targetOf(fact, value)].some((key) => {
    const wish = picture.wishes.store.get(`${key}.exists`);
    return wish && !wish.value;
  });

function checkSaved(world, place) {
  for (const { fact, value } of world.picture.firmIn(place)) {
    if (place === 'draft' && needsDeleted(world, { fact, value })) continue;
    const saved = world.database.get(fact);
    assert.equal(saved, value, `The ${place} is saved, but the server has ${fact} as ${saved}, not ${value}`);
  }
}

/**
 * A move that the store has made too, or taken back, is the store's to save. And this server keeps no order, so its answer
 * may differ from one that the user chose.
 */
function isSavedButForList(draft, copy) {
  const { tasks, ...others } = copy.changedRelationships();
  if (copy.hasDirtyAttributes || !tasks || Object.keys(others).length) return false;
  const [before, after] = tasks.map((list) => list.map(({ key }) => key));
  const isReordered = before.join() !== after.join() && before.sort().join() === after.sort().join();
  return isReordered || 'tasks' in draft.original(copy).changedRelationships();
}

async function saveDraft(world) {
  const { draft, database, picture } = world;
  const error = await saveUntilDone(world, 'draft', () => draft.save());
  // What rests on a deleted record cannot be saved, and the draft says so.
  if (draft.conflicts.some(({ field }) => field === null)) return;
  if (error) assert.fail(`The draft cannot be saved: ${error.message}`);
  checkSaved(world, 'draft');
  const lastWishOf = ({ fact }) => picture.historyOf(fact).findLast(({ place }) => place === 'draft') ?? { fact };
  if ([...picture.wishes.draft.values()].some((wish) => needsDeleted(world, lastWishOf(wish)))) return;
  // The app has yet to hear of the tasks that a project took along.
  const isKept = ({ key }) => database.has(key) || !database.rows.has(key);
  const changed = draft.changedRecords.find((copy) => isKept(copy) && !isSavedButForList(draft, copy));
  if (changed)
    assert.fail(
      `The draft is saved, but ${changed.key} still has changes: ${Object.keys({ ...changed.changedAttributes(), ...changed.changedRelationships() })}`,
    );
}

function dropDraft(world) {
  world.draft.rollback();
  world.picture.wishes.draft.clear();
  world.stranded = [];
}

export const endings = {
  async save(world) {
    if (world.settings.places.includes('draft')) await saveDraft(world);
    dropDraft(world);

    const last = await saveUntilDone(world, 'store', () => saveAll(everything(world)));
    if (last) assert.fail(`The store cannot be saved: ${last.message}`);
    checkSaved(world, 'store');
    await readAgain(world);
    checkAgainstServer(world, { allowsEdits: false });
  },

  async rollBack(world) {
    world.log.push('store: roll everything back');
    dropDraft(world);
    for (const record of everything(world)) record.rollback();
    world.picture.wishes.store.clear();
    await world.settle();
    checkAgainstServer(world, { allowsEdits: false });
    checkAgainstStore(world);
  },
};
