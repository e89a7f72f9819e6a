import { hints } from '../support/hints.ts';
import { host } from '../support/host.ts';
import { Problem } from '../support/problem.ts';
import { dirty, type Signal, track } from '../support/tracking.ts';
import { ListTraps } from './list-traps.ts';

/** Stands behind a real array that is tracked, and brought up to date only when it is read. */
export abstract class List<T> {
  readonly items: T[] = [];
  signal: Signal | undefined;
  statusSignal: Signal | undefined;
  #proxy: T[] | undefined;

  constructor(
    /** The names of this object's members that the array shows. */
    readonly members: Set<string>,
    readonly label: string,
  ) {}

  get proxy(): T[] {
    if (!this.#proxy) {
      this.#proxy = new Proxy(this.items, new ListTraps(this));
      host.adopt?.(this.#proxy, (key) => this.watch(key));
    }
    return this.#proxy;
  }

  /** The value of a key that arrays do not have. */
  fallback?(key: string): unknown;

  /** The items, up to date and untracked. */
  current(): T[] {
    return this.items;
  }

  /** The members have a signal of their own, so that loading does not look like a change of content. */
  watch(key?: string): void {
    if (key && this.members.has(key)) this.statusSignal = track(this.statusSignal);
    else this.signal = track(this.signal);
  }

  read(): T[] {
    this.watch();
    return this.current();
  }

  size(): number {
    return this.read().length;
  }

  at(index: number): T | undefined {
    return this.read()[index];
  }

  slice(start?: number, end?: number): T[] {
    return this.read().slice(start, end);
  }

  changed(): void {
    if (this.#proxy) host.dirtyKey?.(this.#proxy, '[]');
    dirty(this.signal);
  }

  statusChanged(): void {
    dirty(this.statusSignal);
  }

  mutate(method: string, args: unknown[], proxy: object): unknown {
    const next = this.current().slice();
    const result = (next[method as never] as (...args: unknown[]) => unknown).apply(next, args);
    this.replace(next);
    return result === next ? proxy : result;
  }

  replace(_next: T[]): void {
    throw new Problem(`Cannot change ${this.label}`, hints?.readOnlyList);
  }

  protected fill(items: Iterable<T>): void {
    this.items.length = 0;
    for (const item of items) this.items.push(item);
  }
}
