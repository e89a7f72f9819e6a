import type { RecordState } from '../cache/record-state.ts';
import type { RecordType } from '../cache/record-type.ts';
import { initialize } from '../object/initialize.ts';
import { Attachment } from '../support/attachment.ts';
import type { Hash } from '../support/values.ts';
import type { Model } from './model.ts';
import { statusOf } from './status.ts';

/** How `Model`'s constructor gets its state, since a subclass may not pass its arguments on. It is set for one call. */
let arriving: RecordState | undefined;

/**
 * An `init` that reads a list makes its records, whose own `init`s do the same. Past this depth they wait for their
 * turn, or a long list would overflow the stack.
 */
const MAX_INIT_DEPTH = 30;
let initDepth = 0;
const awaitingInit: Model[] = [];

/** The fields that a model's constructor hides, which is known once it has run. */
const hiddenFields = new Attachment<RecordType, string[]>(() => []);

export function takeArriving(): RecordState | undefined {
  const state = arriving;
  arriving = undefined;
  return state;
}

/** TypeScript turns a decorated field without `declare` into an empty property, which would hide the field. */
function findHiddenFields(record: Model, type: RecordType): string[] {
  return [...type.fields.keys()].filter((name) => Object.hasOwn(record, name) && record[name as never] === undefined);
}

function revealFields(record: Model, type: RecordType): void {
  const hidden = hiddenFields.peek(type) ?? hiddenFields.set(type, findHiddenFields(record, type));
  for (let index = 0; index < hidden.length; index++) delete record[hidden[index] as never];
}

function initializeInTurn(record: Model, properties?: Hash): void {
  initDepth++;
  try {
    initialize(record, properties);
    while (awaitingInit.length) for (const other of awaitingInit.splice(0)) initialize(other);
  } finally {
    initDepth--;
  }
}

/** Makes a state's record. `properties` are those of `createRecord` that are not fields. */
export function materialize(state: RecordState, properties?: Hash): Model {
  state.announced = statusOf(state);
  arriving = state;
  const record = new state.type.schema.model();
  revealFields(record, state.type);
  if (initDepth < MAX_INIT_DEPTH || state.isNew) initializeInTurn(record, properties);
  else awaitingInit.push(record);
  return record;
}
