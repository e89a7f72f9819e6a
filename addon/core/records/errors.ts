import { List } from '../lists/list.ts';
import { toArray } from '../support/values.ts';
import { batch, touch } from './changes.ts';
import type { RecordState } from './record-state.ts';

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

const MEMBERS = new Set(['messages', 'isEmpty', 'errorsFor', 'has', 'add', 'remove', 'clear', 'toArray', 'content']);

export class ErrorList extends List<ValidationError> {
  constructor(private readonly state: RecordState) {
    super(MEMBERS, `${state.type.name}.errors`);
  }

  override watch(): void {
    super.watch();
  }

  override fallback(key: string): unknown {
    return this.has(key) ? this.errorsFor(key) : undefined;
  }

  get content(): ValidationError[] {
    return this.toArray();
  }

  get messages(): string[] {
    return this.read().map(({ message }) => message);
  }

  get isEmpty(): boolean {
    return !this.read().length;
  }

  toArray(): ValidationError[] {
    return this.read().slice();
  }

  errorsFor(field: string): ValidationError[] {
    return this.read().filter(({ attribute }) => attribute === field);
  }

  has(field: string): boolean {
    return this.errorsFor(field).length > 0;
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
