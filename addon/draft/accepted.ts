// What a save commits to a copy is committed to its source too, once the whole save has been taken in.
import type { Cache } from '../core/cache/cache.ts';
import type { Commit, Field } from '../core/cache/field.ts';
import { savesOf } from '../core/writes/save-queue.ts';
import { Attachment } from '../core/support/attachment.ts';
import { copiesIn } from './copies.ts';

/** One field of one copy that the server has accepted. */
export interface AcceptedField {
  field: Field;
  saved: Commit;
  /** Writes it to the store. */
  publish(saved: Commit): void;
}

/** Those that the store has yet to hear of. */
export const acceptedFields = new Attachment<Cache, AcceptedField[]>(() => []);

export function accept(field: Field, saved: Commit, publish: AcceptedField['publish']): void {
  acceptedFields.of(field.type.cache).push({ field, saved, publish });
}

/** A copy's save, as its source sees it. */
export function commitOfSource({ state, stamp, carried }: Commit): Commit | undefined {
  const { source, type } = state.current;
  if (!source?.isLoaded) return undefined;
  return {
    state: source,
    stamp: stamp.version ? { ...stamp, version: { ...stamp.version, of: source } } : stamp,
    laterSaves: (of) => [...savesOf(of)],
    carried(other) {
      const copy = copiesIn.of(type.cache).get(other);
      return !copy || carried(copy);
    },
  };
}
