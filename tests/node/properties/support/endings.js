// How a sequence ends: the network goes quiet, and the app rolls back or saves all that it has changed.
import assert from 'node:assert/strict';
import { deliver } from './operations.js';
import { SIDES } from './schema.js';

async function drain(world) {
  for (let count = 0; world.server.pending.length; count++) {
    assert.ok(count < 500, 'The store does not stop making requests');
    const [line, step] = deliver(world, world.server.pending.at(-1), count % 2);
    world.log.push(line);
    await world.settle(step);
  }
}

/** Answers every request, and then tells the store the whole truth, which no edit may be lost to. */
export async function comeToRest(world) {
  const { database, store, log } = world;
  await drain(world);
  assert.ok(!world.isBusy(), 'A save never ended');
  for (const [key, record] of world.view.records) assert.ok(!record.isSaving, `${key} is still saving`);

  log.push('push everything');
  for (const { type, id, exists } of database.rows) if (!exists) store.peekRecord(type, id)?.unloadRecord();
  await world.settle();
  await world.settle(world.push(database.all()));
}

const ofExisting = ({ view }, keys) => keys.filter((key) => view.records.has(key));

export function checkSameAsServer(world, isOrdered) {
  const { database, view } = world;
  assert.deepEqual(
    [...view.records.keys()].sort(),
    database
      .all()
      .map(({ key }) => key)
      .sort(),
  );
  for (const { key, type, related, attributes } of database.all()) {
    const record = view.records.get(key);
    assert.equal(JSON.stringify([record.name, record.prefs]), JSON.stringify([attributes.name, attributes.prefs]), key);
    for (const { name } of SIDES[type]) {
      const lists = [ofExisting(world, view.sides.get(key)[name]), related[name].map((other) => other.key)];
      const [seen, real] = lists.map((keys) => (isOrdered ? keys : keys.sort()).join());
      if (seen !== real) assert.fail(`${key}.${name} is [${seen}], but the server has [${real}]`);
    }
    assert.ok(!(isOrdered ? record.hasChanges : record.hasDirtyAttributes), `${key} still has changes`);
  }
}

export const endings = {
  async rollBack(world) {
    world.log.push('roll everything back');
    for (const record of world.view.records.values()) record.rollback();
    await world.settle({ kind: 'rollback' });
    checkSameAsServer(world, true);
  },

  async saveAll(world) {
    // A second round sends the edges between records that were both new in the first. A lock refuses an overtaken
    // edit once by design, which may take a round of its own.
    for (let round = 0; round < (world.database.isLocked ? 3 : 2); round++) {
      for (const [key, record] of world.view.records) {
        if (!record.hasChanges) continue;
        world.log.push(`save ${key}`);
        world.save(record);
        await world.settle();
        await drain(world);
        // The save has raised the revisions at the other ends of its edges.
        if (world.database.isLocked) await world.settle(world.push(world.database.all()));
      }
    }
    // The order of a list that is saved through its inverse never reaches the server.
    checkSameAsServer(world, false);
  },
};
