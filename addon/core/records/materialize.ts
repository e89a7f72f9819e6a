import { initialize } from '../object/initialize.ts';
import type { Hash } from '../support/values.ts';
import type { Model } from './model.ts';
import type { RecordState } from './record-state.ts';
import { statusOf } from './status.ts';

let arriving: RecordState | undefined;

/** How `Model`'s constructor gets its state, since a subclass may not pass its arguments on. */
export function takeArriving(): RecordState | undefined {
  const state = arriving;
  arriving = undefined;
  return state;
}

/** Makes a state's record. `properties` are those of `createRecord` that are not fields. */
export function materialize(state: RecordState, properties?: Hash): Model {
  state.announced = statusOf(state);
  arriving = state;
  const { type } = state;
  const record = new type.model();
  // TypeScript turns a decorated field without `declare` into an empty property, which would hide the field.
  type.hiddenFields ??= [...type.fields.keys()].filter(
    (name) => Object.hasOwn(record, name) && record[name as never] === undefined,
  );
  for (const name of type.hiddenFields) delete record[name as never];
  initialize(record, properties);
  return record;
}

export const recordFor = (state: RecordState): Model => state.record ?? materialize(state);
