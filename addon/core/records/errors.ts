import { List } from '../lists/list.ts';
import { type Hash, toArray } from '../support/values.ts';
import { batch, touch } from './changes.ts';
import type { RecordState } from './record-state.ts';
import { isInvalidError } from './status.ts';

export interface ValidationError {
  attribute: string;
  message: string;
}

/** A record's validation errors. `errors.title` is the list for one field, or `undefined`. */
export interface Errors extends ReadonlyArray<ValidationError> {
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

export class ErrorList extends List<ValidationError> {
  constructor(private readonly state: RecordState) {
    super(MEMBERS, `${state.type.name}.errors`);
  }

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
    return !this.read().length;
  }

  errorsFor(field: string): ValidationError[] {
    return withReaders(this.proxy.filter(({ attribute }) => attribute === field));
  }

  has(field: string): boolean {
    return this.read().some(({ attribute }) => attribute === field);
  }

  add(attribute: string, messages: string | string[]): void {
    const known = this.items.filter((error) => error.attribute === attribute).map(({ message }) => message);
    const added = [...new Set(toArray(messages))].filter((message) => !known.includes(message));
    this.#keep([...this.items, ...added.map((message) => ({ attribute, message }))]);
  }

  remove(field: string): void {
    this.#keep(this.items.filter(({ attribute }) => attribute !== field));
  }

  clear(): void {
    this.#keep([]);
  }

  /** An edit answers the field's errors, and the last of them takes the server's refusal with it. */
  edited(field: string): void {
    if (!this.items.length) return;
    this.remove(field);
    const { more } = this.state;
    if (!this.items.length && isInvalidError(more.error)) more.error = undefined;
  }

  #keep(errors: ValidationError[]): void {
    if (errors.length === this.items.length) return;
    batch(() => {
      this.fill(errors);
      this.changed();
      touch(this.state);
    });
  }
}

export const errorsOf = (state: RecordState): ErrorList => (state.more.errors ??= new ErrorList(state));
