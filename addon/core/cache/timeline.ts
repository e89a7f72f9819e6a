import type { RecordState } from '../records/record-state.ts';
import type { Field, RecordType } from '../records/record-type.ts';

/** When a payload was current. `age` grows, so a higher one is newer. */
export interface Stamp {
  age: number;
  time: number;
  /** For a write: the age at which its request left. */
  since?: number;
  /** Marks what a write sent, as opposed to what its answer reports. */
  isSent?: boolean;
}

/** By slot: when each field was last written, and the last save that sent it. */
type Ages = [written: number[], saves: Stamp[]];

/** A record that has left the store: deleted, unless there is a way to restore it. */
interface Departure {
  age: number;
  restore?: (state: RecordState) => void;
}

/**
 * Keeps older data from replacing newer. Only a request in flight can still bring old data, so ages are kept only while
 * there is one, and a store at rest pays nothing for them.
 */
export class Timeline {
  #now = 0;
  /** The requests in flight, oldest first. */
  readonly #requests = new Set<Stamp>();
  #oldest = Infinity;
  readonly #ages = new Map<RecordState, Ages>();
  readonly #departures = new Map<string, Departure>();
  #sweepAt = 0;

  stamp(): Stamp {
    return { age: ++this.#now, time: Date.now() };
  }

  begin(): Stamp {
    const stamp = this.stamp();
    this.#requests.add(stamp);
    this.#oldest = Math.min(this.#oldest, stamp.age);
    return stamp;
  }

  end(stamp: Stamp): void {
    this.#requests.delete(stamp);
    if (stamp.age !== this.#oldest) return;
    const oldest = (this.#oldest = this.#requests.values().next().value?.age ?? Infinity);
    const size = () => this.#ages.size + this.#departures.size;
    if (this.#requests.size && size() < this.#sweepAt) return;
    for (const [state, [ages]] of this.#ages) if (!ages.some((age) => age > oldest)) this.#ages.delete(state);
    for (const [key, { age }] of this.#departures) if (age < oldest) this.#departures.delete(key);
    this.#sweepAt = size() * 2;
  }

  /** Whether ages can matter now. */
  get isContested(): boolean {
    return this.#oldest < this.#now;
  }

  allows(state: RecordState, { slot }: Field, { age, since = age, isSent }: Stamp): boolean {
    const ages = this.#ages.get(state);
    if (!ages) return true;
    const save = ages[1][slot];
    // Where two saves overlap, what one sent beats what the other's answer reports, and else the later request wins.
    const isBeaten = save && save.age !== age && (isSent ? save.since! : save.age) > since;
    return (ages[0][slot] ?? 0) <= age && !isBeaten;
  }

  /** Whether a payload may write a field. If so, no older one may from now on. */
  claim(state: RecordState, field: Field, stamp: Stamp): boolean {
    if (!this.isContested) return true;
    if (!this.allows(state, field, stamp)) return false;
    if (stamp.age > this.#oldest) {
      let ages = this.#ages.get(state);
      if (!ages) this.#ages.set(state, (ages = [[], []]));
      ages[0][field.slot] = stamp.age;
      if (stamp.isSent) ages[1][field.slot] = stamp;
    }
    return true;
  }

  /** When each field was last written, by slot, if a request in flight could undo any of that. */
  stampsAtRisk(state: RecordState): Stamp[] | undefined {
    const [written, saves] = this.#ages.get(state) ?? [];
    if (!written?.some((age) => age > this.#oldest)) return undefined;
    return written.map((age, slot) => (saves![slot]?.age === age ? saves![slot] : { age, time: 0 }));
  }

  /** Drops a state's ages, or hands them to the one that takes its place. */
  forget(state: RecordState, successor?: RecordState): void {
    const ages = this.#ages.get(state);
    this.#ages.delete(state);
    if (ages && successor?.type === state.type) this.#ages.set(successor, ages);
  }

  /** Keeps older payloads from bringing a record back or, with `restore`, from bringing it back as it once was. */
  bury(type: RecordType, id: string | null, { age }: Stamp, restore?: Departure['restore']): void {
    if (age > this.#oldest) this.#departures.set(`${type.name}:${id}`, { age, restore });
  }

  isBuried(type: RecordType, id: string | null, stamp: Stamp): boolean {
    const departure = this.#departures.size > 0 && this.#departures.get(`${type.name}:${id}`);
    return !!departure && !departure.restore && departure.age > (stamp.since ?? stamp.age);
  }

  /** Notes that a record is in the store again. Returns the way to restore it, if there is one. */
  exhume(state: RecordState): Departure['restore'] {
    if (!this.#departures.size) return undefined;
    const departure = this.#departures.get(String(state));
    this.#departures.delete(String(state));
    return departure && departure.age > this.#oldest ? departure.restore : undefined;
  }
}
