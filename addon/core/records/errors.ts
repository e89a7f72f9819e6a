import type { RecordState } from '../cache/record-state.ts';
import { List } from '../lists/list.ts';
import { type RecordErrors, recordErrors, type ValidationError } from '../requests/record-errors.ts';
import { type Hash, toArray } from '../support/values.ts';

/** A record's validation errors. `errors.title` is the list for one field, or `undefined`. */
export type Errors<T = object> = AllErrors & {
  readonly [Field in Exclude<keyof T, keyof AllErrors>]?: ValidationError[];
};

interface AllErrors extends ReadonlyArray<ValidationError> {
  /** Those about the record as a whole. */
  readonly base?: ValidationError[];
  readonly messages: string[];
  readonly isEmpty: boolean;
  errorsFor(field: string): ValidationError[];
  has(field: string): boolean;
  get(path: string): unknown;
  add(field: string, messages: string | string[]): void;
  remove(field: string): void;
  clear(): void;
  toArray(): ValidationError[];
}

const MEMBERS = new Set(['messages', 'isEmpty', 'errorsFor', 'has', 'add', 'remove', 'clear', 'content']);

/** Ember Data 5 still gives errors Ember's array methods, so the usual ones need no `array-helpers`. */
const READERS: object & ThisType<Hash[]> = {
  get firstObject() {
    return (this as Hash[])[0];
  },
  get lastObject() {
    return (this as Hash[]).at(-1);
  },
  objectAt(index: number) {
    return this[index];
  },
  toArray() {
    return [...this];
  },
  mapBy(key: string) {
    return this.map((error) => error[key]);
  },
  filterBy(key: string, value: unknown) {
    return withReaders(this.filter((error) => error[key] === value));
  },
  findBy(key: string, value: unknown) {
    return this.find((error) => error[key] === value);
  },
};

function withReaders<T>(array: T[]): T[] {
  for (const [key, descriptor] of Object.entries(Object.getOwnPropertyDescriptors(READERS)))
    if (!(key in array)) Object.defineProperty(array, key, { ...descriptor, enumerable: false });
  return array;
}

class ErrorList extends List<ValidationError> {
  #mustRefill = true;

  constructor(
    private readonly errors: RecordErrors,
    modelName: string,
  ) {
    super(MEMBERS, `${modelName}.errors`);
  }

  markStale(): void {
    this.#mustRefill = true;
    this.itemsChanged();
  }

  override current(): ValidationError[] {
    if (this.#mustRefill) this.refill(this.errors.origins.keys());
    this.#mustRefill = false;
    return this.items;
  }

  /** Its members all follow its content. */
  override watch(): void {
    super.watch();
  }

  override fallback(key: string): unknown {
    if (Object.hasOwn(READERS, key)) return Reflect.get(READERS, key, this.proxy);
    return this.has(key) ? this.errorsFor(key) : undefined;
  }

  get content(): ValidationError[] {
    return withReaders(this.proxy.slice());
  }

  get messages(): string[] {
    return withReaders(this.proxy.map(({ message }) => message));
  }

  get isEmpty(): boolean {
    return !this.readItems().length;
  }

  errorsFor(field: string): ValidationError[] {
    this.watch();
    return withReaders(this.errors.errorsFor(field));
  }

  has(field: string): boolean {
    this.watch();
    return this.errors.has(field);
  }

  add(field: string, messages: string | string[]): void {
    this.errors.add(field, toArray(messages));
  }

  remove(field: string): void {
    this.errors.remove(this.errors.errorsFor(field));
  }

  clear(): void {
    this.errors.clear();
  }
}

export function errorsOf(state: RecordState): Errors {
  const errors = recordErrors.of(state);
  errors.observer ??= new ErrorList(errors, state.type.name);
  return (errors.observer as ErrorList).proxy as unknown as Errors;
}
