import type { Cache } from '../core/cache/cache.ts';
import type { Field } from '../core/cache/field.ts';
import type { RecordType } from '../core/cache/record-type.ts';
import { Problem } from '../core/support/problem.ts';
import { entryOf, kindOf } from '../core/support/values.ts';

/** The `omit` option: the models and fields that are kept out, with their subclasses. */
export class Omissions {
  readonly #named: { type: RecordType; name?: string }[];
  readonly #verdicts = new Map<RecordType | Field, boolean>();

  /** Throws for a name that the app does not have, since a slip would store what was meant to stay out. */
  constructor(cache: Cache, omit: readonly string[] = []) {
    if (!Array.isArray(omit)) throw new Problem(`omit must be a list, not ${kindOf(omit)}`);
    this.#named = omit.map((path) => {
      const [modelName, ...rest] = String(path).split('.');
      const type = cache.type(modelName!);
      return { type, name: rest.length ? type.field(rest.join('.')).name : undefined };
    });
  }

  hasType(type: RecordType): boolean {
    return entryOf(this.#verdicts, type, () => this.#has(type, undefined));
  }

  hasField(field: Field): boolean {
    return entryOf(this.#verdicts, field, () => this.hasType(field.type) || this.#has(field.type, field.name));
  }

  #has(type: RecordType, name: string | undefined): boolean {
    return this.#named.some((named) => named.name === name && type.schema.isA(named.type.schema));
  }
}
