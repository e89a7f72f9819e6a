import type { Members } from '../core/cache/members.ts';
import type { RecordState } from '../core/cache/record-state.ts';
import { changesSince, latestMomentOf, type Moment } from './list-log.ts';

/** The store's side of a relationship, in a draft's states. */
export interface SourceSide {
  has(copy: RecordState): boolean;
  all(): RecordState[];
  members(): Members | undefined;
  copyOf(source: RecordState): RecordState;
  /** The latest copy of a state, even if that has gone. */
  lastCopyOf(source: RecordState): RecordState | undefined;
}

/** The members that the store shows. They are copied only once someone goes through them, since a list may be long. */
export class MirroredSet extends Set<RecordState> {
  isFilled = false;
  readonly #side: SourceSide;
  /** What has been written that the store may not show yet. */
  readonly #written = new Map<RecordState, boolean>();
  /** When it last had just what the store shows. */
  #caughtUpAt: Moment | undefined;

  /** `members` fill it at once. */
  constructor(side: SourceSide, members?: Iterable<RecordState>) {
    super();
    this.#side = side;
    this.isFilled = !!members;
    for (const copy of members ?? []) super.add(copy);
  }

  override has(copy: RecordState): boolean {
    return this.isFilled ? super.has(copy) : (this.#written.get(copy) ?? this.#side.has(copy));
  }

  override add(copy: RecordState): this {
    if (this.isFilled && super.has(copy)) return this;
    if (this.isFilled) this.#written.delete(copy);
    this.#written.set(copy, true);
    return this.isFilled ? super.add(copy) : this;
  }

  override delete(copy: RecordState): boolean {
    const had = this.has(copy);
    this.#written.set(copy, false);
    super.delete(copy);
    return had;
  }

  override get size(): number {
    this.#fill();
    return super.size;
  }

  override [Symbol.iterator](): SetIterator<RecordState> {
    this.#fill();
    return super.values();
  }

  /** It has just what the store shows. */
  caughtUp(): void {
    this.#written.clear();
    const members = this.isFilled && this.#side.members();
    this.#caughtUpAt = members ? latestMomentOf(members) : undefined;
  }

  /** The members to remove (false) and then append (true), if it is known that it then has just what the store shows. */
  missing(): [RecordState, boolean][] | undefined {
    const side = this.#side;
    const members = side.members();
    const changes = this.#caughtUpAt && members && changesSince(this.#caughtUpAt, members);
    if (!changes) return undefined;

    const missing: [RecordState, boolean][] = [];
    // The store must have done all that was written here, and have appended in the same order.
    const written = [...this.#written];
    const appended = written.flatMap(([copy, isPresent]) => (isPresent ? copy : []));
    let done = 0;
    for (const [source, isPresent] of changes) {
      const copy = isPresent ? side.copyOf(source) : side.lastCopyOf(source);
      if (!copy) return undefined;
      if (isPresent && done < appended.length) {
        if (copy !== appended[done++]) return undefined;
      } else if (this.has(copy) !== isPresent) missing.push([copy, isPresent]);
      else if (isPresent || !this.#written.has(copy)) return undefined;
    }
    if (done < appended.length || written.some(([copy, isPresent]) => !isPresent && side.has(copy))) return undefined;
    return missing.sort((a, b) => Number(a[1]) - Number(b[1]));
  }

  #fill(): void {
    if (this.isFilled) return;
    this.isFilled = true;
    for (const copy of this.#side.all()) super.add(copy);
    for (const [copy, isPresent] of this.#written) {
      if (isPresent) super.add(copy);
      else super.delete(copy);
    }
    if (!this.#written.size) this.caughtUp();
  }
}

/** The members of an implicit inverse. The store tells nobody when those change, so this always asks it. */
export class ForwardedSet extends Set<RecordState> {
  readonly #side: SourceSide;

  constructor(side: SourceSide) {
    super();
    this.#side = side;
  }

  override has(copy: RecordState): boolean {
    return this.#side.has(copy);
  }

  override get size(): number {
    return this.#side.all().length;
  }

  override [Symbol.iterator](): SetIterator<RecordState> {
    return new Set(this.#side.all()).values();
  }
}
