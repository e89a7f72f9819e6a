// Which field a validation error's key is about.
import type { ModelClass } from '../schema/public-types.ts';
import { squash } from '../support/strings.ts';
import { payloadKeyOf } from './field-options.ts';
import type { FieldSerializer } from './field-serializer.ts';
import type { Serializer } from './serializer.ts';

/** For `tasks[0].title`, the field is `tasks` and the path is `['0', 'title']`, in the server's spelling. */
export interface ErrorPlace {
  field: string;
  path: string[];
}

/** Splits `address/city`, `address.city`, `tasks[0].title` or `$['due at']`. */
const segmentsOf = (key: string): string[] =>
  key
    .split(key.includes('/') ? /[/[\]]/ : /[.[\]']/)
    .filter(Boolean)
    .map((segment) => segment.replaceAll('~1', '/').replaceAll('~0', '~'));

/** Gives a function that finds a field's name by its key in payloads, or else by any spelling of that or of its name. */
export function fieldFinder(serializer: Serializer, type: ModelClass): (key: string) => string | undefined {
  const fields = [...type.fields].map(([name, kind]) => {
    const hasKeys = 'keyForAttribute' in serializer && 'keyForRelationship' in serializer;
    return {
      name,
      kind,
      key: hasKeys ? payloadKeyOf(serializer as FieldSerializer, { name, kind }, 'deserialize') : name,
    };
  });
  const byKey = new Map(fields.map(({ name, key }) => [key, name]));
  // A later entry wins.
  const bySpelling = new Map([
    ...fields.filter(({ kind }) => kind === 'belongsTo').map(({ name }) => [`${squash(name)}id`, name] as const),
    ...fields.map(({ name, key }) => [squash(key), name] as const),
    ...fields.map(({ name }) => [squash(name), name] as const),
  ]);
  return (key) => byKey.get(key) ?? bySpelling.get(squash(key));
}

/** Gives a function that follows a key which is a path, past the envelope of the request's body, to a field. */
export function errorLocator(serializer: Serializer, type: ModelClass): (key: string) => ErrorPlace | undefined {
  const fieldFor = fieldFinder(serializer, type);
  const envelope = ['$', 'data', 'attributes', 'relationships', squash(type.modelName)];
  return (key) => {
    if (!/[./[~]/.test(key)) return;
    const segments = segmentsOf(key);
    for (const [index, segment] of segments.entries()) {
      const field = fieldFor(segment) ?? fieldFor(segment.replace(/_attributes$/, ''));
      if (field) return { field, path: segments.slice(index + 1) };
      if (!envelope.includes(squash(segment))) return;
    }
  };
}
