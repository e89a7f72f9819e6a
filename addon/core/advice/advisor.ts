// Warnings, and checks of the app's own code. A production build of an Ember app holds none of this.
import type { Resource } from '../documents.ts';
import type { AttributeMeta, FieldMeta } from '../records/fields.ts';
import type { ModelClass } from '../records/model.ts';
import type { RecordState } from '../records/record-state.ts';
import type { RecordType } from '../records/record-type.ts';
import { peekMembers, relatedTo } from '../relationships/graph.ts';
import type { Relationship } from '../relationships/relationship.ts';
import { payloadKeyOf } from '../serializers/field-options.ts';
import type { FieldSerializer } from '../serializers/field-serializer.ts';
import { squash } from '../support/strings.ts';
import { entryOf, type Hash, isHash, kindOf } from '../support/values.ts';
import { type Hint, HINTS } from './hints.ts';

interface Declaration {
  kind: FieldMeta['kind'];
  name: string;
  type: unknown;
  options: unknown;
  target: object | undefined;
  context: string | { kind?: string; name: string };
  descriptor?: { initializer?: unknown };
}

const STATUS_HINTS: Record<number, string> = {
  401: " Check the adapter's headers, and whether the user is still signed in.",
  404: " If the record should exist, check the adapter's host, namespace and pathForType.",
};

const warned = new WeakMap<object, Set<string>>();

function warn(message: string): void {
  console.warn(`ember-larder: ${message}`);
}

/** A list of a thousand records would otherwise say the same thing a thousand times. */
function warnOnce(scope: object, key: string, message: () => string | undefined): void {
  const keys = entryOf(warned, scope, () => new Set<string>());
  const text = keys.has(key) ? undefined : message();
  if (!text) return;
  if (keys.size < 1000) keys.add(key);
  warn(text);
}

function faultIn({ kind, type, options, context, descriptor }: Declaration): string | undefined {
  if (type !== undefined && typeof type !== 'string')
    return `its type must be a name such as 'post', not ${kindOf(type)}`;
  if (!isHash(options)) return `its options must be an object, not ${kindOf(options)}`;
  if (typeof context !== 'string' && context.kind !== 'accessor')
    return 'a standard decorator needs the `accessor` keyword before the name';
  if (descriptor?.initializer)
    return kind === 'attribute'
      ? 'it cannot have a value after `=`. Use { defaultValue }'
      : 'it cannot have a value after `=`';
  if (kind === 'attribute') {
    const isShared = typeof options.defaultValue === 'object' && options.defaultValue && !options.deep;
    if (isShared) warn(`Every record will share one defaultValue. Make it a function that returns a new one.`);
    return undefined;
  }
  if (options.inverse != null && typeof options.inverse !== 'string')
    return "its inverse must be a field's name, or null";
  if (options.async !== undefined && typeof options.async !== 'boolean') return 'async must be true or false';
  return undefined;
}

/** Each list's count of strangers when it was last seen to be complete. */
const checkedLists = new WeakMap<object, number>();

export const advisor = {
  hint: (name: Hint): string => ` ${HINTS[name]}`,

  hintForStatus: (status: number): string => STATUS_HINTS[status] ?? '',

  checkDeclaration(declaration: Declaration): void {
    const fault = faultIn(declaration);
    const owner = declaration.target?.constructor.name;
    const where = owner && owner !== 'Object' ? `${owner}.${declaration.name}` : declaration.name;
    if (fault) throw new Error(`The ${declaration.kind} '${where}' is declared wrongly: ${fault}.`);
  },

  checkLoaded(state: RecordState, field: Relationship): void {
    const members = field.many ? peekMembers(state, field)! : undefined;
    if (!state.isLoaded || (members && checkedLists.get(members) === members.strangers)) return;
    const missing = relatedTo(state, field, true).find((other) => other.phase === 'named');
    if (missing) {
      throw new Error(
        `The sync relationship '${field.name}' of ${state} holds ${missing}, which is not loaded. ` +
          `Load it with its owner, or make ${field} async: true.`,
      );
    }
    if (members) checkedLists.set(members, members.strangers);
  },

  checkResource(type: RecordType, { attributes, relationships }: Resource): void {
    for (const given of [attributes, relationships]) {
      for (const key in given) {
        if (type.fields.has(key)) continue;
        warnOnce(type, key, () => {
          const name = [...type.fields.keys()].find((field) => squash(field) === squash(key));
          return (
            name &&
            `A '${type.name}' was pushed with '${key}', but its field is '${name}'. Use store.pushPayload() or store.normalize(), which call keyForAttribute.`
          );
        });
      }
    }
  },

  checkSpelling(serializer: FieldSerializer, type: ModelClass, name: string, hash: Hash): void {
    warnOnce(serializer, `${type.modelName}.${name}`, () => {
      const meta = type.metaForProperty(name)!;
      const isAttribute = meta.kind === 'attribute';
      const stem = squash(name);
      const spellings = isAttribute ? [stem] : [stem, `${stem}id`, `${stem}ids`, `${stem.replace(/s$/, '')}ids`];
      const key = Object.keys(hash).find((given) => spellings.includes(squash(given)) && hash[given] != null);
      if (!key) return undefined;
      const keys = [...type.fields.keys()].map((field) =>
        payloadKeyOf(serializer, type.metaForProperty(field)!, 'deserialize'),
      );
      if (keys.includes(key)) return undefined;
      const hook = isAttribute ? 'keyForAttribute' : 'keyForRelationship';
      return `A '${type.modelName}' payload has the key '${key}', which was not read into the field '${name}'. Override ${hook}() in its serializer, or name the key in attrs.`;
    });
  },

  warnOfValue(type: ModelClass, { name, type: transform }: AttributeMeta, raw: unknown): void {
    const value = JSON.stringify(raw)?.slice(0, 200);
    warn(
      `${type.modelName}.${name} cannot read ${value} as a ${transform}. A save sends it back as it came. Write a transform for this format.`,
    );
  },

  /** A number that looks like seconds, or like 20250309, is a valid time too, in 1970. */
  checkEpoch(type: ModelClass, { name }: AttributeMeta, raw: unknown, value: unknown): void {
    if (!(value instanceof Date) || +value !== raw || !/^(\d{10}|(19|20)\d{6})$/.test(String(raw))) return;
    warnOnce(
      type,
      name,
      () =>
        `${type.modelName}.${name} read ${raw} as epoch milliseconds, in 1970. If the server means something else, such as seconds, write a transform.`,
    );
  },

  checkEmptied(type: ModelClass, { name, type: transform }: AttributeMeta, value: unknown): void {
    if (value == null || value === '') return;
    const shown = typeof value === 'object' ? kindOf(value) : `'${String(value).slice(0, 200)}'`;
    warn(`${type.modelName}.${name} was set to ${shown}, which is not a ${transform}, so it is sent as null.`);
  },

  warnOfType(key: string, modelName: string): undefined {
    warn(
      `A payload's '${key}' was ignored, since there is no model '${modelName}'. If there should be, map it in modelNameFromPayloadKey().`,
    );
  },

  warnOfOrigin(origin: string): void {
    warn(
      `A payload links to ${origin}, so the request goes without the adapter's headers and credentials. To send them, add it to the adapter's trustedOrigins.`,
    );
  },

  warnOfFailure(what: string, error: unknown): void {
    const { name, message } = Object(error) as Partial<Error>;
    if (name !== 'AbortError') warn(`${what} failed: ${message}`);
  },
};

export type Advisor = typeof advisor;
