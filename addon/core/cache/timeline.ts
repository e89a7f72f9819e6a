import { entryOf, noop } from '../support/values.ts';
import type { Field } from './field.ts';
import type { Holds } from './holds.ts';
import type { Journal } from './journal.ts';
import type { RecordState } from './record-state.ts';
import type { RecordType } from './record-type.ts';
import type { Relationship } from './relationship.ts';

/** When a payload was current. `age` grows, so a higher one is newer. */
export interface Stamp {
  age: number;
  time: number;
  /** For a write: the age at which its request left. */
  since?: number;
  /** For a write: the cache's `serial` at that time. */
  serial?: number;
  /** Marks what a write sent, as opposed to what its answer reports. */
  isSent?: boolean;
  /** Marks what a write sent of a list, where that was only some of its members. */
  isPartial?: boolean;
  /** Marks a push. */
  isPushed?: boolean;
  /** Marks a push of one record with no attributes. */
  isOnlyEdges?: boolean;
  /** The record that the payload gave a `versionKey` for, or that its write was about, with that key's value. */
  version?: { of: RecordState; value: unknown };
}

/** By slot: the payload that last wrote each field, and the last save that sent it. */
interface FieldStamps {
  written: Stamp[];
  sent: Stamp[];
}

/** Stands for a record that has left the cache: deleted, unless there is a way to restore it. */
interface Tombstone {
  age: number;
  restore?: (state: RecordState) => void;
}

export function isLowerVersion(a: unknown, b: unknown): boolean {
  if (a == null || b == null) return false;
  const difference = (a as number) - (b as number);
  return isNaN(difference) ? a < b : difference < 0;
}

const outranks = ({ version }: Stamp, { version: other }: Stamp): boolean =>
  !!version && version.of.current === other?.of.current && isLowerVersion(other.value, version.value);

/**
 * Keeps older data from replacing newer. Only a request in flight can still bring old data, so ages are kept only while
 * there is one, and a store at rest pays nothing for them.
 */
export class Timeline {
  /** Storage's, if the store has any. */
  declare journal?: Journal;
  /** An outbox's, while it has changes to show. */
  declare holds?: Holds;
  #now = 0;
  /** The requests in flight, oldest first, each with how many callers rely on it. */
  readonly requests = new Map<Stamp, number>();
  #oldest = Infinity;
  #lastWrite = 0;
  readonly #stamps = new Map<RecordState, FieldStamps>();
  readonly #tombstones = new Map<string, Tombstone>();
  #sweepAt = 0;

  stamp(): Stamp {
    return { age: ++this.#now, time: Date.now() };
  }

  /** Notes that a request has left, or that one more caller relies on one that has. */
  begin(stamp = this.stamp()): Stamp {
    this.requests.set(stamp, (this.requests.get(stamp) ?? 0) + 1);
    this.#oldest = Math.min(this.#oldest, stamp.age);
    return stamp;
  }

  end(stamp: Stamp): void {
    const callers = this.requests.get(stamp)! - 1;
    if (callers) return void this.requests.set(stamp, callers);
    this.requests.delete(stamp);
    if (stamp.age !== this.#oldest) return;
    this.#oldest = this.requests.keys().next().value?.age ?? Infinity;
    if (!this.requests.size || this.#size >= this.#sweepAt) this.#sweep();
  }

  writeEnded(): void {
    this.#lastWrite = ++this.#now;
  }

  /** Whether ages can matter now. */
  get isContested(): boolean {
    return this.#oldest < this.#now || !!this.holds;
  }

  /** Whether a payload may write a field. With `despiteReads`, only what a save has sent can keep it out. */
  allows(state: RecordState, field: Field, stamp: Stamp, despiteReads?: boolean): boolean {
    const stamps = this.#stamps.get(state);
    if (!stamps) return true;
    const { age, since = age, isSent, version } = stamp;
    const written = !despiteReads && stamps.written[field.slot];
    const sent = stamps.sent[field.slot];
    if (written) {
      if (written.age > age ? !outranks(stamp, written) : outranks(written, stamp)) return false;
      // What came about this very record while a write was out beats what that one says of it in passing.
      const isInPassing = !isSent && version?.of !== state && !(field as Relationship).many;
      if (isInPassing && written.version?.of.current === state && written.age > since && written.age < age)
        return false;
    }
    if (!sent || sent.age === age || (isSent && sent.isPartial) || outranks(stamp, sent)) return true;
    // Where two saves overlap, what one sent beats what the other's answer reports, and else the later request wins.
    return (isSent ? sent.since! : sent.age) <= since;
  }

  /**
   * Whether a payload may write a field. If so, no older one may from now on. A read that only repeats the value tells
   * nothing of what a long poll will bring, so it counts only against reads from before the last write.
   */
  claim(state: RecordState, field: Field, stamp: Stamp, isRepeated?: boolean): boolean {
    if (stamp.isSent) this.journal?.accepted(state, field, stamp);
    if (!this.isContested) return true;
    if (this.holds?.hasField(state, field) || !this.allows(state, field, stamp)) return false;
    const claimed = isRepeated && !stamp.since ? Math.min(stamp.age, this.#lastWrite) : stamp.age;
    const known = this.#stamps.get(state)?.written[field.slot]?.age ?? 0;
    const age = Math.max(claimed, known);
    if (age <= this.#oldest && !stamp.version) return true;
    const stamps = entryOf(this.#stamps, state, () => ({ written: [], sent: [] }));
    // A list that repeats what the same payload says of a member must not take the place of that one's version.
    if (!isRepeated || known !== stamp.age) stamps.written[field.slot] = age === stamp.age ? stamp : { ...stamp, age };
    if (stamp.isSent) stamps.sent[field.slot] = stamp;
    return true;
  }

  /** For a record that is being unloaded: when each field was last written, by slot, if a request in flight could undo any of that. */
  stampsAtRisk(state: RecordState): Stamp[] | undefined {
    const stamps = this.#stamps.get(state);
    // Apps push empty relationships to unlink a record before they unload it. That is no news from the server.
    stamps?.written.forEach((stamp, slot) => stamp.isOnlyEdges && delete stamps.written[slot]);
    if (!stamps?.written.some(({ age }) => age > this.#oldest)) return undefined;
    return stamps.written.map(({ age, version }, slot) =>
      stamps.sent[slot]?.age === age ? stamps.sent[slot] : { age, version, time: 0 },
    );
  }

  /** Drops a state's ages, or hands them to the one that takes its place. */
  forget(state: RecordState, successor?: RecordState): void {
    const stamps = this.#stamps.size ? this.#stamps.get(state) : undefined;
    if (!stamps) return;
    this.#stamps.delete(state);
    if (successor?.type === state.type) this.#stamps.set(successor, stamps);
  }

  /** Keeps older payloads from bringing a record back or, with `restore`, from bringing it back as it once was. */
  addTombstone(type: RecordType, id: string | null, { age }: Stamp, restore?: Tombstone['restore']): void {
    if (age > this.#oldest) this.#tombstones.set(`${type.name}:${id}`, { age, restore });
  }

  isDeletedSince(type: RecordType, id: string | null, stamp: Stamp): boolean {
    if (this.holds?.isDeleted(type, id)) return true;
    const tombstone = this.#tombstones.size ? this.#tombstones.get(`${type.name}:${id}`) : undefined;
    return !!tombstone && !tombstone.restore && tombstone.age > (stamp.since ?? stamp.age);
  }

  /** A record is in the cache again, or another with its id. Restores it, and gives the age at which that had left. */
  revive(state: RecordState): number | undefined {
    const tombstone = this.#tombstones.size ? this.#tombstones.get(String(state)) : undefined;
    if (!tombstone) return undefined;
    const { age, restore } = tombstone;
    tombstone.restore = noop;
    if (age > this.#oldest) restore?.(state);
    return age;
  }

  get #size(): number {
    return this.#stamps.size + this.#tombstones.size;
  }

  /** Drops what no request in flight is old enough to undo. */
  #sweep(): void {
    const oldest = this.#oldest;
    // A version may outrank the answer to any save that is out.
    const isAtRisk = ({ age, version }: Stamp) => age > oldest || (version && this.requests.size);
    this.#stamps.forEach(({ written }, state) => {
      if (!written.some(isAtRisk)) this.#stamps.delete(state);
    });
    for (const [key, { age }] of this.#tombstones) if (age < oldest) this.#tombstones.delete(key);
    this.#sweepAt = this.#size * 2;
  }
}
