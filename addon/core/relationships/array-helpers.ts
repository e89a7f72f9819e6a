// Ember's old array methods, written over the native ones. Those that change a list work wherever its `splice` does.
import { host } from '../support/host.ts';
import { isText } from '../support/values.ts';
import { unwrap } from './async.ts';

type Item = object;
type Helped<T> = T[] & ArrayHelpers<T>;

export interface ArrayHelpers<T> {
  readonly firstObject: T | undefined;
  readonly lastObject: T | undefined;
  objectAt(index: number): T | undefined;
  objectsAt(indexes: number[]): Helped<T | undefined>;
  toArray(): Helped<T>;
  mapBy<K extends keyof T & string>(key: K): Helped<T[K]>;
  mapBy(path: string): Helped<unknown>;
  getEach(path: string): Helped<unknown>;
  setEach(path: string, value: unknown): void;
  filterBy(path: string, value?: unknown): Helped<T>;
  rejectBy(path: string, value?: unknown): Helped<T>;
  reject(test: (item: T, index: number) => unknown): Helped<T>;
  findBy(path: string, value?: unknown): T | undefined;
  isAny(path: string, value?: unknown): boolean;
  isEvery(path: string, value?: unknown): boolean;
  any(test: (item: T, index: number) => unknown): boolean;
  sortBy(...paths: string[]): Helped<T>;
  uniq(): Helped<T>;
  uniqBy(key: string | ((item: T) => unknown)): Helped<T>;
  compact(): Helped<NonNullable<T>>;
  without(item: T): Helped<T>;
  invoke(method: string, ...args: unknown[]): Helped<unknown>;
  pushObject(item: T): T;
  pushObjects(items: Iterable<T>): this;
  unshiftObject(item: T): T;
  unshiftObjects(items: Iterable<T>): this;
  addObject(item: T): this;
  addObjects(items: Iterable<T>): this;
  insertAt(index: number, item: T): this;
  removeAt(index: number, count?: number): this;
  removeObject(item: T): this;
  removeObjects(items: Iterable<T>): this;
  popObject(): T | undefined;
  shiftObject(): T | undefined;
  replace(index: number, count: number, items?: T[]): void;
  setObjects(items: Iterable<T>): this;
  reverseObjects(): this;
  clear(): this;
}

const get = (item: Item, path: string) => host.objects!.get(item, path);

type Test = [path: string, value?: unknown];

/** With no value, any truthy one matches. */
const matching =
  (...[path, ...value]: Test) =>
  (item: Item) =>
    value.length ? get(item, path) === value[0] : !!get(item, path);

/** `compare` is the order of `sortBy`. */
export function arrayHelpers(compare: (a: unknown, b: unknown) => number): PropertyDescriptorMap {
  const helpers: Record<string, unknown> & ThisType<Helped<Item>> = {
    get firstObject() {
      return (this as unknown as Item[])[0];
    },
    get lastObject() {
      return (this as unknown as Item[]).at(-1);
    },
    objectAt(index: number) {
      return this[index];
    },
    objectsAt(indexes: number[]) {
      return helped(indexes.map((index) => this[index]));
    },
    toArray() {
      return helped([...this]);
    },
    mapBy(path: string) {
      return this.map((item) => get(item, path));
    },
    getEach(path: string) {
      return this.mapBy(path);
    },
    setEach(path: string, value: unknown) {
      for (const item of this) host.objects!.set(item, path, value);
    },
    filterBy(...test: Test) {
      return this.filter(matching(...test));
    },
    rejectBy(...test: Test) {
      return this.reject(matching(...test));
    },
    reject(test: (item: Item, index: number) => unknown) {
      return this.filter((item, index) => !test(item, index));
    },
    findBy(...test: Test) {
      return this.find(matching(...test));
    },
    isAny(...test: Test) {
      return this.some(matching(...test));
    },
    isEvery(...test: Test) {
      return this.every(matching(...test));
    },
    any(test: (item: Item) => unknown) {
      return this.some(test);
    },
    sortBy(...paths: string[]) {
      return this.toArray().sort((a, b) =>
        paths.reduce<number>((order, path) => order || compare(get(a, path), get(b, path)), 0),
      );
    },
    uniq() {
      return helped([...new Set(this)]);
    },
    uniqBy(key: string | ((item: Item) => unknown)) {
      const seen = new Set<unknown>();
      return this.filter((item) => seen.size < seen.add(isText(key) ? get(item, key) : key(item)).size);
    },
    compact() {
      return this.filter((item) => item != null);
    },
    without(unwanted: Item) {
      return this.filter((item) => item !== unwanted);
    },
    invoke(method: string, ...args: unknown[]) {
      return this.map((item) => (item as Record<string, (...args: unknown[]) => unknown>)[method]?.(...args));
    },
    pushObject(item: Item) {
      this.push(item);
      return item;
    },
    pushObjects(items: Item[]) {
      for (const item of [...items]) this.push(item);
      return this;
    },
    unshiftObject(item: Item) {
      this.unshift(item);
      return item;
    },
    unshiftObjects(items: Item[]) {
      this.unshift(...items);
      return this;
    },
    addObject(item: Item) {
      if (!this.includes(item)) this.push(item);
      return this;
    },
    addObjects(items: Item[]) {
      for (const item of [...items]) this.addObject(item);
      return this;
    },
    insertAt(index: number, item: Item) {
      this.splice(index, 0, item);
      return this;
    },
    removeAt(index: number, count = 1) {
      this.splice(index, count);
      return this;
    },
    removeObject(item: Item) {
      const unwanted = unwrap(item) as Item;
      while (this.includes(unwanted)) this.splice(this.indexOf(unwanted), 1);
      return this;
    },
    removeObjects(items: Item[]) {
      for (const item of [...items]) this.removeObject(item);
      return this;
    },
    popObject() {
      return this.pop();
    },
    shiftObject() {
      return this.shift();
    },
    replace(index: number, count: number, items: Item[] = []) {
      this.splice(index, count, ...items);
    },
    setObjects(items: Item[]) {
      this.splice(0, this.length, ...items);
      return this;
    },
    reverseObjects() {
      return this.reverse();
    },
    clear() {
      return this.setObjects([]);
    },
  };

  // What these return has the helpers too, so that calls can be chained.
  for (const name of ['map', 'filter', 'slice'] as const) {
    helpers[name] = function (this: Item[], ...args: never[]) {
      return helped(([...this][name] as (...args: never[]) => unknown[])(...args));
    };
  }

  const descriptors = Object.getOwnPropertyDescriptors(helpers);
  for (const descriptor of Object.values(descriptors)) descriptor.enumerable = false;

  /** An app with Ember's prototype extensions has these on every array already, and needs their notifications. */
  function helped<T>(array: T[]): T[] {
    return 'pushObject' in array ? array : Object.defineProperties(array, descriptors);
  }

  return descriptors;
}
