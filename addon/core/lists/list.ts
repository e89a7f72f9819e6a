import { hints } from '../support/hints.ts';
import { host } from '../support/host.ts';
import { Problem } from '../support/problem.ts';
import { dirty, type Signal, track } from '../support/tracking.ts';
import { ListTraps } from './list-traps.ts';

/** Stands behind a real array that is tracked, and brought up to date only when it is read. */
export abstract class List<T> {
  readonly items: T[] = [];
  itemsSignal: Signal | undefined;
  statusSignal: Signal | undefined;
  #proxy: T[] | undefined;

  constructor(
    /** The names of this object's members that the array shows. */
    readonly shownMembers: Set<string>,
    readonly nameInErrors: string,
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
    if (key && this.shownMembers.has(key)) this.statusSignal = track(this.statusSignal);
    else this.itemsSignal = track(this.itemsSignal);
  }

  readItems(): T[] {
    this.watch();
    return this.current();
  }

  itemCount(): number {
    return this.readItems().length;
  }

  at(index: number): T | undefined {
    return this.readItems()[index];
  }

  slice(start?: number, end?: number): T[] {
    return this.readItems().slice(start, end);
  }

  itemsChanged(): void {
    if (this.#proxy) host.dirtyKey?.(this.#proxy, '[]');
    dirty(this.itemsSignal);
  }

  statusChanged(): void {
    dirty(this.statusSignal);
  }

  mutate(method: string, args: unknown[], proxy: object): unknown {
    const next = this.current().slice();
    const result = (next[method as never] as (...args: unknown[]) => unknown).apply(next, args);
    this.replaceItems(next);
    return result === next ? proxy : result;
  }

  replaceItems(_next: T[]): void {
    throw new Problem(`Cannot change ${this.nameInErrors}`, hints.readOnlyList);
  }

  protected refill(items: Iterable<T>): void {
    this.items.length = 0;
    for (const item of items) this.items.push(item);
  }
}
