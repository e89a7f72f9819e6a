import { pluralize, singularize } from '../inflector/index.ts';
import { hints } from '../support/hints.ts';
import { Problem } from '../support/problem.ts';
import { dasherize, splitAcronyms, squash } from '../support/strings.ts';
import { entryOf, isText, kindOf } from '../support/values.ts';
import { type ModelDefinition, ModelSchema } from './model-schema.ts';
import type { ModelClass } from './public-types.ts';

export function normalizeName(name: unknown): string {
  if (!isText(name) || !name) throw new Problem(`Expected the name of a model, but got ${kindOf(name)}`);
  return dasherize(name);
}

/** `user` is whatever asked, for the message. */
export function unknownModel(name: string, user?: object | string): never {
  throw new Problem(`No model was found for '${name}'${user ? `, in ${String(user)}` : ''}`, hints.unknownModel);
}

/** Where a schema's models come from. */
export interface ModelSource {
  has(name: string): boolean;
  define(name: string): ModelDefinition | undefined;
}

/** A store's models, each looked up once, by any spelling of its name. */
export class Schema {
  /** Those that have been used so far. */
  readonly models = new Set<ModelSchema>();
  /** The subclasses that the server has shown to share the ids of their base, as in Rails's single table. */
  readonly sharingIds = new Set<ModelSchema>();
  /** For a debugger, which must learn of models as they are first used. */
  onLoad?: (model: ModelSchema) => void;
  readonly #source: ModelSource;
  readonly #bySpelling = new Map<string, ModelSchema>();
  readonly #byPayloadKey = new Map<string, ModelSchema>();
  readonly #placeholders = new Map<string, ModelSchema>();

  constructor(source: ModelSource) {
    this.#source = source;
  }

  find(spelling: string): ModelSchema | undefined {
    let model = this.#bySpelling.get(spelling);
    if (model) return model;
    const name = normalizeName(spelling);
    model = this.#bySpelling.get(name) ?? this.#load(name);
    if (model) this.#bySpelling.set(spelling, model).set(name, model);
    return model;
  }

  get(name: string, user?: object | string): ModelSchema {
    return this.find(name) ?? unknownModel(name, user);
  }

  /** The model that a payload means, in any case and number. */
  guess(key: string): ModelSchema | undefined {
    let model = this.#byPayloadKey.get(key);
    if (model || !key) return model;
    const name = dasherize(key);
    const singular = singularize(name);
    const squashed = [squash(singular), squash(name)];
    model =
      this.find(singular) ??
      this.find(name) ??
      this.find(singularize(dasherize(splitAcronyms(key)))) ??
      [...this.models].find((known) =>
        [known.name, pluralize(known.name)].some((word) => squashed.includes(squash(word))),
      );
    if (model) this.#byPayloadKey.set(key, model);
    return model;
  }

  /** Stands for a type that has no model. No record of it ever loads. */
  placeholder(name: string): ModelSchema {
    return entryOf(this.#placeholders, name, () => {
      const model = Object.assign(class {}, { modelName: name }) as unknown as ModelClass;
      return new ModelSchema(name, { model, fields: new Map() }, true);
    });
  }

  #load(name: string): ModelSchema | undefined {
    const definition = this.#source.define(name);
    if (!definition) return undefined;
    const model = new ModelSchema(name, definition);
    for (const meta of model.relationships) {
      if (meta.kind !== 'hasMany' || this.#source.has(meta.type)) continue;
      // `hasMany('comments')` means 'comment', and `hasMany() media` means 'media', if those are the models.
      const spellings = [singularize(meta.type), pluralize(meta.type)];
      meta.type = spellings.find((spelling) => this.#source.has(spelling)) ?? meta.type;
    }
    this.models.add(model);
    this.onLoad?.(model);
    return model;
  }
}
