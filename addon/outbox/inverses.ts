// The store takes a relationship for saved once either side has been. Some servers keep the sides apart, though, and their
// apps save both. The second save then has no change of its own, so its entry notes what the first has told the server.
import { type Change, edgesOf, isRelationshipChange } from '../core/cache/change.ts';
import type { RecordState } from '../core/cache/record-state.ts';
import type { Relationship } from '../core/cache/relationship.ts';
import { Attachment } from '../core/support/attachment.ts';
import { entryOf } from '../core/support/values.ts';
import { nameOf } from '../stored/form.ts';
import { isNeverSent } from './conflicts.ts';
import type { Carried } from './describe.ts';
import { rivalsOf } from './moves.ts';
import { fieldsOf } from './overlay/layer.ts';
import type { ServerState } from './overlay/server-state.ts';
import { tellsOf } from './reach.ts';
import type { Inverses, InversesByRow, StoredEdge } from './rows.ts';

export type Edge = [state: RecordState, field: Relationship, other: RecordState, isPresent: boolean];

export interface Inverse {
  told: Edge;
  inverse: Edge;
}

/** What the next save of each record has to note. */
const unsaved = /* @__PURE__ */ new Attachment<RecordState, Map<string, Inverse>>(() => new Map());

const exportEdge = ([state, { name }, other, isPresent]: Edge): StoredEdge => [
  nameOf(state.current),
  name,
  nameOf(other.current),
  isPresent,
];

const keyOf = ([state, field, other]: Edge): string => `${state.current} ${field.name} ${other.current}`;

const exportAll = (inverses: Inverse[]): Inverses =>
  Object.fromEntries(
    inverses.map(({ told, inverse }) => [keyOf(inverse), { told: exportEdge(told), inverse: exportEdge(inverse) }]),
  );

/** Whether the changes themselves decide an edge, either way. */
export function decides(changes: Change[], [state, field, other]: Edge): boolean {
  const change = changes.find(({ record }) => record === state)?.fields.get(field.name);
  if (!change || !isRelationshipChange(change)) return false;
  return !field.many || change.added.includes(other) || change.removed.includes(other);
}

/** What follows from the changes for the sides that other records send. Call it while it still shows whom they leave. */
export function inversesOf(changes: Change[], server: ServerState): Inverse[] {
  const inverses: Inverse[] = [];
  for (const [state, field, change] of fieldsOf(changes.filter(({ operation }) => operation !== 'delete'))) {
    const side = field as Relationship;
    for (const [other, isPresent] of isRelationshipChange(change) ? edgesOf(change) : []) {
      const told: Edge = [state, side, other, isPresent];
      inverses.push({ told, inverse: [other, side.inverseOn(other.type), state, isPresent] });
      for (const [rival, list] of isPresent ? rivalsOf(server, state, side, other) : [])
        inverses.push({ told, inverse: [rival, list, other, false] });
    }
  }
  return inverses.filter(({ inverse: [state, field] }) => tellsOf(state, field) && !isNeverSent(field));
}

/** The server has taken the changes that the inverses follow from. */
export function rememberInverses(inverses: Inverse[], changes: Change[]): void {
  for (const one of inverses) unsaved.of(one.inverse[0].current).set(keyOf(one.inverse), one);
  for (const { record } of changes) unsaved.peek(record.current)?.clear();
}

/** For the row of a save that begins now. */
export function inversesSentBy(carried: Carried[]): Inverses | undefined {
  const sent = carried.flatMap(({ capture, change }) =>
    [...(unsaved.peek(change.record)?.values() ?? [])].filter(({ inverse }) => {
      const [, field, other, isPresent] = inverse;
      return capture.side(field).related.has(other.current) === isPresent && !decides([change], inverse);
    }),
  );
  return sent.length ? exportAll(sent) : undefined;
}

/** For the rows of the saves that have begun already, by the keys that `rowFor` gives. */
export function inversesByRow(inverses: Inverse[], rowFor: (inverse: Edge) => string | undefined): InversesByRow {
  const byKey = new Map<string, Inverse[]>();
  for (const one of inverses) {
    const key = rowFor(one.inverse);
    if (key) entryOf(byKey, key, () => []).push(one);
  }
  return Array.from(byKey, ([key, own]) => [key, exportAll(own)]);
}
