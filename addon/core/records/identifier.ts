import { Problem } from '../support/problem.ts';
import { entryOf, kindOf } from '../support/values.ts';
import type { Model } from './model.ts';
import { maybeStateOf, stateOf } from './record-state.ts';

export interface RecordIdentifier {
  readonly type: string;
  readonly id: string | null;
  /** Names the record even before it has an id. */
  readonly lid: string;
}

const identifiers = /* @__PURE__ */ new WeakMap<Model, RecordIdentifier>();

/** One object for the life of a record, whose `id` follows the record's. */
export function recordIdentifierFor(record: Model): RecordIdentifier {
  const state = maybeStateOf(record);
  if (!state) throw new Problem(`recordIdentifierFor() takes a record, not ${kindOf(record)}`);
  return entryOf(identifiers, record, () => ({
    type: state.type.name,
    lid: `@lid:${state.type.name}-${state.serial}`,
    get id() {
      return stateOf(record).id;
    },
  }));
}
