import type { Attribute } from '../core/cache/attribute.ts';
import type { Field } from '../core/cache/field.ts';
import { copyOrShare } from '../core/cache/in-place.ts';
import { recordFor, type RecordState } from '../core/cache/record-state.ts';
import { Relationship } from '../core/cache/relationship.ts';
import { relatedTo } from '../core/cache/sides.ts';
import type { Model } from '../core/records/model.ts';
import { dirty, type Signal, track } from '../core/support/tracking.ts';
import { entryOf, same, sameOrder, toArray } from '../core/support/values.ts';

/** A field that the draft has edited, and that the store has since changed to something else, or a deleted original. */
export interface Conflict {
  /** The copy. */
  readonly record: Model;
  /** It is `null` if the original has been deleted. `mine` is then the copy, and `theirs` is `null`. */
  readonly field: string | null;
  /** What the copy shows. */
  readonly mine: unknown;
  /** What the original shows. */
  readonly theirs: unknown;
}

function isBackAt(copy: RecordState, field: Field, base: unknown): boolean {
  if (!(field instanceof Relationship)) return same(base, copy.saved[field.slot], true);
  const before = toArray((base || null) as RecordState[] | null).map((other) => other.current);
  return sameOrder(before, relatedTo(copy, field, false));
}

function valueOf(state: RecordState, field: Field): unknown {
  if (!(field instanceof Relationship))
    return copyOrShare((field as Attribute).report((field as Attribute).peek(state)));
  const records = relatedTo(state, field, true)
    .filter((other) => other.isLoaded)
    .map(recordFor);
  return field.many ? records : (records[0] ?? null);
}

export class Conflicts {
  /** For each edited field that the store has changed: what it showed before. */
  readonly #bases = new Map<RecordState, Map<Field, unknown>>();
  #signal: Signal | undefined;

  get all(): Conflict[] {
    this.#signal = track(this.#signal);
    return [...this.#bases].flatMap(([copy, bases]) =>
      [...bases]
        .filter(([field, base]) => field.isChanged(copy) && !isBackAt(copy, field, base))
        .map(([field]) => ({
          record: recordFor(copy),
          field: field.name,
          mine: valueOf(copy, field),
          theirs: valueOf(copy.source!, copy.source!.type.field(field.name)),
        })),
    );
  }

  /** The store has changed a field from `before`. */
  note(copy: RecordState, field: Field, before: unknown): void {
    if (!field.isChanged(copy)) return;
    const bases = entryOf(this.#bases, copy, () => new Map<Field, unknown>());
    if (!bases.has(field)) bases.set(field, before);
  }

  baseOf(copy: RecordState, field: Field): unknown {
    return this.#bases.get(copy)?.get(field);
  }

  /** The user or a save of the draft has had the last word on a field. */
  settle(copy: RecordState, field: Field): void {
    if (this.#bases.get(copy)?.delete(field)) dirty(this.#signal);
  }

  /** A copy may have changed. */
  review(copy: RecordState): void {
    const bases = this.#bases.get(copy);
    if (!bases) return;
    for (const field of bases.keys()) if (!copy.isLoaded || !field.isChanged(copy)) bases.delete(field);
    if (!bases.size) this.#bases.delete(copy);
    dirty(this.#signal);
  }
}
