import type { RecordState } from './record-state.ts';

/** A type's loaded records, in order. Each remembers its own index, which is far cheaper than a `Set`'s hashing. */
export class LoadedRecords {
  size = 0;
  /** With a hole for each record that has gone. */
  #states: (RecordState | undefined)[] = [];

  has(state: RecordState | undefined): boolean {
    return !!state && this.#states[state.index] === state;
  }

  add(state: RecordState): void {
    state.index = this.#states.length;
    this.#states.push(state);
    this.size++;
  }

  delete(state: RecordState): void {
    this.#states[state.index] = undefined;
    this.size--;
    if (this.size * 4 > this.#states.length) return;
    const states = this.values();
    this.clear();
    for (const other of states) this.add(other);
  }

  clear(): void {
    this.#states = [];
    this.size = 0;
  }

  /** A copy, so a loop over it may add and delete. */
  values(): RecordState[] {
    return this.#states.filter((state) => !!state);
  }
}
