import assert from 'node:assert/strict';
import { test } from 'node:test';
import fc from 'fast-check';
import { checkShape } from './support/check-shape.js';
import { createStore, pushRows } from './support/create-store.js';
import { seededDatabase } from './support/database.js';
import { edits } from './support/edits.js';
import { checkSameAsServer } from './support/endings.js';
import { partsOf, RELATIONS, themeOf } from './support/schema.js';
import { explained, picker, runOptions, sequences } from './support/sequences.js';
import { View } from './support/view.js';

const WEIGHTS = { rename: 1, editDeep: 1, relate: 10, create: 2, delete: 1, rollback: 2 };

/** One record is as the server has it, and only edges that stood in the way of that are gone. */
function checkOne(key, pristine, before, after) {
  assert.deepEqual(after.sides.get(key), pristine.sides.get(key), `${key} is not related as the server has it`);
  assert.ok(!after.records.get(key)?.hasChanges, `${key} has changes`);
  const near = [key, ...Object.values(pristine.sides.get(key) ?? {}).flat()];
  for (const fact of after.differences(before)) {
    const { keys, side } = partsOf(fact);
    const isAllowed = side ? keys.some((end) => near.includes(end)) || pristine.facts.has(fact) : keys[0] === key;
    assert.ok(isAllowed, `Rolling ${key} back changed "${fact}"`);
  }
}

function play(index, steps, order) {
  const theme = themeOf(index);
  const database = seededDatabase(theme.types);
  const store = createStore();
  pushRows(store, database);
  const pristine = new View(store, database);
  const log = [];
  let view = pristine;

  const rollBack = (record) => {
    const before = view;
    log.push(`rollback ${record.key}`);
    record.rollback();
    view = new View(store, database);
    checkOne(record.key, pristine, before, view);
  };
  try {
    for (const [name, choice] of steps) {
      const pick = picker(choice);
      const records = [...view.records.values()];
      const record = pick(records);
      if (name === 'rollback') rollBack(record);
      else if (name === 'delete') log.push(`delete ${record.key}`) && record.deleteRecord();
      else log.push(edits[name]({ store, pick, theme, records, serial: log.length }, record));
      view = new View(store, database);
      // Lists are brought up to date when they are read, so some changes must pile up unread.
      if (pick([true, false])) checkShape(store, view);
    }
    const pick = picker(order);
    for (const left = [...view.records.values()]; left.length;) rollBack(left.splice(left.indexOf(pick(left)), 1)[0]);
    checkShape(store, view);
    checkSameAsServer({ database, view }, true);
  } catch (error) {
    throw explained(error, log);
  }
}

test("rollback() after any edits gives back the server's state on both sides, order included", () => {
  fc.assert(fc.property(fc.nat(RELATIONS.length), sequences(WEIGHTS, 24), fc.nat(), play), runOptions(300));
});
