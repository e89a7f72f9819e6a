import type { RecordIdentifier } from '../schema/documents.ts';
import { Attachment } from '../support/attachment.ts';
import type { RecordState } from './record-state.ts';
import type { RecordType } from './record-type.ts';

/** By `lid`: the loaded records whose identifier someone has asked for. */
const statesByLid = new Attachment((type: RecordType) => {
  const states = new Map<string, RecordState>();
  type.observers.push({
    removed(state) {
      const identifier = identifiers.peek(state);
      if (identifier) states.delete(identifier.lid);
    },
  });
  return states;
});

let count = 0;

/** Unique across stores and pages. It needs no `crypto`, which not every host has. */
export const uniqueName = (): string =>
  [Math.random() * 2 ** 52, Date.now(), ++count].map((part) => Math.floor(part).toString(36)).join('');

const identifierFor = (state: RecordState, lid = `@lid:${state.type.name}-${uniqueName()}`): RecordIdentifier => ({
  type: state.type.name,
  lid,
  get id() {
    return state.current.id;
  },
});

const identifiers = new Attachment(identifierFor);

/** One object for the life of a record and its copies, whose `id` follows the record's. A first call may give its `lid`. */
export function identifierOf(holder: RecordState, lid?: string): RecordIdentifier {
  const state = holder.type.cache.editor.stateOf(holder);
  const identifier = identifiers.peek(state) ?? identifiers.set(state, identifierFor(state, lid));
  for (const side of [state, holder])
    if (side.isLoaded) statesByLid.of(side.type).set(identifiers.set(side, identifier).lid, side);
  return identifier;
}

export function peekByLid(type: RecordType, lid: string): RecordState | undefined {
  const source = type.source && peekByLid(type.source, lid);
  return source ? type.cache.editor.holderOf(source) : statesByLid.peek(type)?.get(lid);
}
