import { admit } from '../cache/identity.ts';
import { unload } from '../cache/removal.ts';
import { Attribute } from '../records/attribute.ts';
import { batch } from '../records/changes.ts';
import { materialize } from '../records/materialize.ts';
import type { Model } from '../records/model.ts';
import { RecordState } from '../records/record-state.ts';
import type { Field, RecordType } from '../records/record-type.ts';
import { assign, statesIn } from '../relationships/editing.ts';
import { Problem } from '../support/problem.ts';
import type { Hash } from '../support/values.ts';
import { adapterOf } from './answers.ts';
import { checkId } from './find-record.ts';

export function createRecord(type: RecordType, properties: Hash = {}): Model {
  const given = properties?.id ?? adapterOf(type).generateIdForRecord?.(type.cache.store, type.name, properties);
  const id = given == null || given === '' ? null : checkId(type, given);
  if (id && type.peek(id)) throw new Problem(`${type.name}:${id} is already in the store`, 'duplicate-id');

  // Everything is checked before anything changes.
  const values: [Field, unknown][] = [];
  let others: Hash | undefined;
  for (const name of Object.keys(properties ?? {})) {
    const field = type.fields.get(name);
    const value = properties[name];
    if (!field) {
      if (name !== 'id' && name !== '__proto__') (others ??= {})[name] = value;
    } else if (value !== undefined)
      values.push([field, field instanceof Attribute ? field.own(value) : statesIn(field, value)]);
  }

  return batch(() => {
    const state = id ? type.stateFor(id) : new RecordState(type, null);
    admit(state, 'new');
    for (const [field, value] of values) {
      if (field instanceof Attribute) state.edit(field, value);
      else assign(state, field, value as RecordState[]);
    }
    // What a record is born with is no change to its observers.
    if (state.changedKeys) state.changedKeys.length = 0;
    try {
      return materialize(state, others);
    } catch (error) {
      unload(state, 'deleted');
      throw error;
    }
  });
}
