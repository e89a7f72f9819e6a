import assert from 'node:assert/strict';
import { SIDES } from './schema.js';
import { recordsIn, typeOf } from './view.js';

const isSame = (a, b) => a.length === b.length && a.every((item, index) => item === b[index]);

export function checkList(view, list, label) {
  const keys = list.map((record) => view.keyOf(record));
  if (keys.includes(undefined)) assert.fail(`${label} has a hole, or a record that has left the store: ${keys}`);
  if (new Set(keys).size < keys.length) assert.fail(`${label} has a repeat: ${keys}`);
  return keys;
}

/** What must hold after any step. `isShown` picks the async sides to read, since reading one loads it. */
export function checkShape(store, view, isShown = () => true) {
  for (const [key, record] of view.records) {
    const type = typeOf(record);
    if (record.id && store.peekRecord(type, record.id) !== record) assert.fail(`${key} is not the record of its id`);
    for (const side of SIDES[type]) {
      const keys = view.sides.get(key)[side.name];
      const loaded = keys.filter((other) => view.records.has(other));
      const fail = (why) => assert.fail(`${key}.${side.name} is [${keys}], but ${why}`);
      if (keys.some((other, index) => !other || keys.indexOf(other) < index)) fail('that has a hole or a repeat');
      for (const other of side.inverse.isHidden ? [] : loaded) {
        if (!view.sides.get(other)[side.inverse.name].includes(key)) fail(`${other} does not point back`);
      }
      if (side.async ? !isShown(key, side) : loaded.length < keys.length) continue;
      const shown = recordsIn(record, side).map((other) => view.keyOf(other));
      if (!isSame(shown, loaded)) fail(`it shows [${shown}]`);
    }
  }
}
