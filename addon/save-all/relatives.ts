// A record's relatives, as the server has them and as the changes would.
import type { Relationship } from '../core/cache/relationship.ts';
import { neighbours } from '../core/cache/sides.ts';
import type { RecordState } from '../core/cache/record-state.ts';
import { isEmbedded, type RequestCapture } from '../core/requests/request-capture.ts';
import { capturesOf } from '../core/writes/queue.ts';

/** The records that a relationship has on the server, or that its change speaks of. */
export function membersEverOf(owner: RequestCapture, field: Relationship): RequestCapture[] {
  const { saved, edges } = owner.side(field);
  return [...new Set([...saved, ...edges.keys()])].map((state) => owner.relative(state));
}

/** The owners in which unfinished saves embed a new record. Once it has left them, no edge of its own tells of those. */
function ownersToBe(capture: RequestCapture, own: Relationship): RecordState[] {
  if (!capture.isNew || !own.name) return [];
  const related = capturesOf(capture.state).flatMap((save) => [...save.side(own).related]);
  return related.filter((other) => isEmbedded(own.inverseOn(other.type)));
}

/** Each loaded record that has or had this one in a relationship for which `isWanted` is true, with that relationship. */
export function* holdersOf(
  capture: RequestCapture,
  isWanted: (field: Relationship) => boolean,
): Iterable<[RequestCapture, Relationship]> {
  for (const state of new Set([capture.state, capture.holder])) {
    for (const own of state.type.allRelationships) {
      for (const other of [...neighbours(state, own), ...(state === capture.state ? ownersToBe(capture, own) : [])]) {
        const field = own.inverseOn(other.type);
        if (!field.name || !other.isLoaded || other === state || !isWanted(field)) continue;
        const holder = capture.relative(capture.editor.stateOf(other));
        yield [holder, holder.state.type.field(field.name) as Relationship];
      }
    }
  }
}
