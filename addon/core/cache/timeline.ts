import type { RecordState } from '../records/record-state.ts';
import type { Field, RecordType } from '../records/record-type.ts';

/** When a payload was current. `age` grows, so a higher one is newer. */
export interface Stamp {
  age: number;
  time: number;
}

/**
 * Keeps older data from replacing newer. Only a read in flight can still bring old data, so ages are kept only while
 * there is one, and a store at rest pays nothing for them.
 */
export class Timeline {
  #now = 0;
  /** The reads in flight, oldest first. */
  readonly #reads = new Set<Stamp>();
  #oldest = Infinity;
  /** The age of each field that was written after some read in flight began, by slot. */
  readonly #ages = new Map<RecordState, number[]>();
  /** The age of each deletion, likewise. */
  readonly #graves = new Map<string, number>();
  #sweepAt = 0;

  stamp(): Stamp {
    return { age: ++this.#now, time: Date.now() };
  }

  begin(): Stamp {
    const stamp = this.stamp();
    this.#reads.add(stamp);
    this.#oldest = Math.min(this.#oldest, stamp.age);
    return stamp;
  }

  end(stamp: Stamp): void {
    this.#reads.delete(stamp);
    if (stamp.age !== this.#oldest) return;
    const oldest = (this.#oldest = this.#reads.values().next().value?.age ?? Infinity);
    const size = () => this.#ages.size + this.#graves.size;
    if (this.#reads.size && size() < this.#sweepAt) return;
    for (const [state, ages] of this.#ages) if (!ages.some((age) => age > oldest)) this.#ages.delete(state);
    for (const [key, age] of this.#graves) if (age < oldest) this.#graves.delete(key);
    this.#sweepAt = size() * 2;
  }

  /** Whether ages can matter now. */
  get isContested(): boolean {
    return this.#oldest < this.#now;
  }

  allows(state: RecordState, field: Field, { age }: Stamp): boolean {
    return !(this.#ages.get(state)?.[field.slot]! > age);
  }

  /** Whether a payload may write a field. If so, no older one may from now on. */
  claim(state: RecordState, field: Field, stamp: Stamp): boolean {
    if (!this.isContested) return true;
    let ages = this.#ages.get(state);
    if (ages?.[field.slot]! > stamp.age) return false;
    if (stamp.age > this.#oldest) {
      if (!ages) this.#ages.set(state, (ages = []));
      ages[field.slot] = stamp.age;
    }
    return true;
  }

  /** Drops a state's ages, or hands them to the one that takes its place. */
  forget(state: RecordState, successor?: RecordState): void {
    const ages = this.#ages.get(state);
    this.#ages.delete(state);
    if (ages && successor?.type === state.type) this.#ages.set(successor, ages);
  }

  bury(type: RecordType, id: string | null, { age }: Stamp): void {
    if (age > this.#oldest) this.#graves.set(`${type.name} ${id}`, age);
  }

  isBuried(type: RecordType, id: string | null, { age }: Stamp): boolean {
    return this.#graves.size > 0 && this.#graves.get(`${type.name} ${id}`)! > age;
  }
}
