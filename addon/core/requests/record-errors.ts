import { dirtyKey, recordChanged } from '../cache/changes.ts';
import type { RecordState } from '../cache/record-state.ts';
import type { Movable } from '../cache/removal.ts';
import { errorLocator, type ErrorPlace } from '../serializers/error-paths.ts';
import { messagesByField } from '../serializers/validation-errors.ts';
import { Attachment } from '../support/attachment.ts';
import { entryOf, toArray } from '../support/values.ts';
import { serializerOf, storeOf } from './context.ts';

export interface ValidationError {
  attribute: string;
  message: string;
}

export const isInvalidError = (error: unknown): boolean => (error as { code?: string })?.code === 'InvalidError';

/** Why a record's last request failed: the adapter's error, and the messages for its fields. */
export class RecordErrors implements Movable {
  adapterError: unknown;
  /** The errors in order, each with the key that it came under and, if that is a path, where it leads. */
  readonly origins = new Map<ValidationError, { key: string; place?: ErrorPlace }>();
  /** The list that shows them. */
  observer: { markStale(): void } | undefined;
  /** An error is under its key, and under the field that its key leads into. */
  readonly #byName = new Map<string, Set<ValidationError>>();
  readonly #messagesByKey = new Map<string, Set<string>>();

  constructor(private state: RecordState) {}

  get size(): number {
    return this.origins.size;
  }

  moveTo(state: RecordState): void {
    this.state = state;
  }

  setAdapterError(error: unknown): void {
    if (error === this.adapterError) return;
    this.adapterError = error;
    this.state.type.cache.batch(() => {
      dirtyKey(this.state, 'adapterError');
      recordChanged(this.state);
    });
  }

  /** A read of the record has succeeded, which ends any failure but a refusal whose messages still show. */
  recover(): void {
    if (!this.size) this.setAdapterError(undefined);
  }

  has(name: string): boolean {
    return this.#byName.has(name);
  }

  errorsFor(name: string): ValidationError[] {
    return [...(this.#byName.get(name) ?? [])];
  }

  add(key: string, messages: string[], place?: ErrorPlace): void {
    const attribute = place && !place.path.length ? place.field : key;
    const known = entryOf(this.#messagesByKey, key, () => new Set<string>());
    const { size } = this;
    for (const message of messages) {
      if (known.has(message)) continue;
      known.add(message);
      const error = { attribute, message };
      this.origins.set(error, { key, place });
      for (const name of [key, place?.field ?? key]) entryOf(this.#byName, name, () => new Set()).add(error);
    }
    if (this.size > size) this.#announce();
  }

  /** Takes the messages of a refused save. */
  addRefusal(error: object): void {
    const { type, id } = this.state;
    const serializer = serializerOf(type);
    const messages = serializer.extractErrors?.(storeOf(type), type.model, error, id) ?? messagesByField(error);
    const locate = errorLocator(serializer, type.model);
    for (const [key, list] of Object.entries(messages)) this.add(key, toArray(list), locate(key));
    if (!this.size) this.add('base', ['is invalid']);
  }

  remove(errors: ValidationError[]): void {
    if (!errors.length) return;
    for (const error of errors) {
      const { key, place } = this.origins.get(error)!;
      this.origins.delete(error);
      this.#messagesByKey.delete(key);
      for (const name of [key, place?.field ?? key]) {
        const named = this.#byName.get(name);
        named?.delete(error);
        if (!named?.size) this.#byName.delete(name);
      }
    }
    this.#announce();
  }

  clear(): void {
    this.remove([...this.origins.keys()]);
  }

  /** Forgets the failure, and its messages. */
  reset(): void {
    this.setAdapterError(undefined);
    this.clear();
  }

  /** An edit answers the field's errors, and the last of them takes the server's refusal with it. */
  edited(name: string): void {
    if (!this.size) return;
    this.remove(this.errorsFor(name));
    if (!this.size && isInvalidError(this.adapterError)) this.setAdapterError(undefined);
  }

  #announce(): void {
    this.state.type.cache.batch(() => {
      this.observer?.markStale();
      recordChanged(this.state);
    });
  }
}

export const recordErrors = new Attachment((state: RecordState) => new RecordErrors(state));
