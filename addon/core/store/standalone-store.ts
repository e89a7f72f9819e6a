import { RESOLVE, Store as BaseStore } from './store.ts';
import type { Kind } from '../requests/lookup.ts';
import { hints } from '../support/hints.ts';
import { Problem } from '../support/problem.ts';
import { dasherize } from '../support/strings.ts';
import { entryOf } from '../support/values.ts';

type Factory = { create(properties: object): object } | (new () => object);

export interface StoreOptions<Models> {
  models: { [Name in keyof Models]: (abstract new () => Models[Name]) | { find(id: string): Promise<Models[Name]> } };
  /** By model name, or `application` for every model. */
  adapters?: Record<string, Factory>;
  serializers?: Record<string, Factory>;
  transforms?: Record<string, Factory>;
}

/** The store outside Ember. It is given its classes, and infers its finders' types from them. */
export class Store<Models = object> extends BaseStore<Models> {
  readonly #classes = new Map<string, Factory>();
  readonly #instances = new Map<string, object>();

  constructor(options: StoreOptions<Models>) {
    super();
    if (!options?.models) throw new Problem('A store needs its models', hints.storeOptions);
    for (const kind of ['model', 'adapter', 'serializer', 'transform'] as const) {
      for (const [name, Class] of Object.entries(options[`${kind}s`] ?? {})) {
        if (!Class) throw new Problem(`The ${kind} '${name}' is ${String(Class)}`, hints.storeOptions);
        this.#classes.set(`${kind}:${dasherize(name)}`, Class as Factory);
      }
    }
  }

  /** @internal */
  [RESOLVE](kind: Kind, name: string): object | undefined {
    const key = `${kind}:${name}`;
    const Class = this.#classes.get(key);
    if (!Class || kind === 'model') return Class;
    return entryOf(this.#instances, key, () =>
      'create' in Class ? Class.create({ store: this }) : Object.assign(new Class(), { store: this }),
    );
  }
}
