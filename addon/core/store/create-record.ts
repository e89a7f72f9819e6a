import type { Field } from '../cache/field.ts';
import { admit } from '../cache/identity.ts';
import { RecordState } from '../cache/record-state.ts';
import type { RecordType } from '../cache/record-type.ts';
import { unload } from '../cache/removal.ts';
import { materialize } from '../records/materialize.ts';
import type { Model } from '../records/model.ts';
import { checkId } from '../requests/check-id.ts';
import { adapterOf, storeOf } from '../requests/context.ts';
import { hints } from '../support/hints.ts';
import { Problem } from '../support/problem.ts';
import type { Hash } from '../support/values.ts';

export function createRecord(type: RecordType, properties: Hash = {}): Model {
  const given = properties?.id ?? adapterOf(type).generateIdForRecord?.(storeOf(type), type.name, properties);
  const id = given == null || given === '' ? null : checkId(type, given);
  if (id && type.peek(id)) throw new Problem(`${type.name}:${id} is already in the store`, hints.duplicateId);

  // Everything is checked before anything changes.
  const values: [Field, unknown][] = [];
  let others: Hash | undefined;
  for (const name of Object.keys(properties ?? {})) {
    const field = type.fields.get(name);
    const value = properties[name];
    if (field && value !== undefined) values.push([field, field.prepare(value, properties)]);
    else if (!field && name !== 'id' && name !== '__proto__') (others ??= {})[name] = value;
  }

  return type.cache.batch(() => {
    const state = id ? type.stateFor(id) : new RecordState(type, null);
    admit(state, 'new');
    try {
      for (const [field, value] of values) field.initialize(state, value);
      return materialize(state, others);
    } catch (error) {
      unload(state, 'deleted');
      throw error;
    }
  });
}
