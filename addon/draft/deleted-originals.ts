import type { RelationshipChange } from '../core/cache/change.ts';
import { recordFor, type RecordState } from '../core/cache/record-state.ts';
import type { Relationship } from '../core/cache/relationship.ts';
import type { Model } from '../core/schema/public-types.ts';
import { Problem } from '../core/support/problem.ts';
import { dirty, type Signal, track } from '../core/support/tracking.ts';
import { isDeletedInDraft, isOpen } from './copies.ts';

/** What the draft had made of a record when someone else deleted it. */
interface Loss {
  readonly record: Model;
  readonly wasEdited: boolean;
  /** The copies whose changes named it, each with the relationship in which they did. */
  readonly namers: [RecordState, Relationship][];
}

function isEdited(copy: RecordState): boolean {
  return [...copy.type.fields.values()].some((field) => {
    const change = field.isChanged(copy) && field.collect(copy);
    return change && (field.meta.kind !== 'hasMany' || (change as RelationshipChange).isEditedHere);
  });
}

function namersOf(copy: RecordState): Loss['namers'] {
  return copy.type.allRelationships.flatMap((own) =>
    (own.collect(copy)?.added ?? []).flatMap((other): Loss['namers'] => {
      const field = own.inverseOn(other.type);
      const isChosen = !!field.name && field.isChanged(other) && (!field.many || field.collect(other)?.isEditedHere);
      return isChosen && other !== copy ? [[other, field]] : [];
    }),
  );
}

/** A copy that has been given another record in its place no longer needs the deleted one. */
const stillNeeds = ([copy, field]: Loss['namers'][number]): boolean =>
  copy.isLoaded && !copy.isDeleted && (field.many || !copy.read(field));

/** The copies whose originals have been deleted while the draft had input that needs them. */
export class DeletedOriginals {
  readonly #losses = new Map<RecordState, Loss>();
  #signal: Signal | undefined;

  /** Tracked. */
  get all(): Loss[] {
    this.#signal = track(this.#signal);
    return [...this.#losses.values()];
  }

  /** Call it before the copy follows its original. */
  note(copy: RecordState): void {
    if (!copy.isLoaded || !isOpen(copy) || isDeletedInDraft(copy)) return;
    const [wasEdited, namers] = [isEdited(copy), namersOf(copy)];
    if (!wasEdited && !namers.length) return;
    this.#losses.set(copy, { record: recordFor(copy), wasEdited, namers });
    dirty(this.#signal);
  }

  /** Forgets one loss, or all. */
  settle(record?: Model): void {
    for (const [copy, loss] of this.#losses) if (!record || loss.record === record) this.#delete(copy);
  }

  /** Some copies have changed. */
  review(): void {
    for (const [copy, { wasEdited, namers }] of this.#losses)
      if (!wasEdited && !namers.some(stillNeeds)) this.#delete(copy);
  }

  errorFor(copy: RecordState): Error | undefined {
    for (const [lost, { wasEdited, namers }] of this.#losses) {
      const isBlocked = lost === copy ? wasEdited : namers.some((namer) => namer[0] === copy && stillNeeds(namer));
      if (isBlocked)
        return new Problem(
          `Cannot save ${copy}, since someone else has deleted ${lost === copy ? 'it' : lost}. Resolve the draft's conflict first`,
        );
    }
  }

  check(copy: RecordState): void {
    const error = this.errorFor(copy);
    if (error) throw error;
  }

  #delete(copy: RecordState): void {
    this.#losses.delete(copy);
    dirty(this.#signal);
  }
}
