// Which record each part of a request's body was written from, for an adapter that cannot send every value as it is.
import type { FieldMeta } from '../schema/metas.ts';
import { detailsOf, type Snapshot } from '../schema/snapshot.ts';
import { fieldFinder } from './error-paths.ts';
import type { Serializer } from './serializer.ts';

interface WrittenField {
  kind?: FieldMeta['kind'];
  isNew?: boolean;
  isUpdate?: boolean;
  isUntouched?: boolean;
}

const sources = new WeakMap<object, [Serializer, Snapshot]>();

export function writtenFrom<Json>(serializer: Serializer, snapshot: Snapshot, json: Json): Json {
  if (Object(json) === json) sources.set(json as object, [serializer, snapshot]);
  return json;
}

/** If `json` is a record, gives a function that tells of the field under a key. */
export function fieldsWrittenIn(json: object): ((key: string) => WrittenField | undefined) | undefined {
  const [serializer, snapshot] = sources.get(json) ?? [];
  const details = snapshot && detailsOf(snapshot);
  if (!details) return undefined;
  const { type, isNew } = snapshot;
  const fieldFor = fieldFinder(serializer!, type);
  return (key) => {
    // A polymorphic key's type goes with its id.
    const owner = fieldFor(key.replace(/_?type$/i, ''));
    const name = fieldFor(key) ?? (owner && type.fields.get(owner) === 'belongsTo' ? owner : undefined);
    if (name)
      return { kind: type.fields.get(name), isNew, isUpdate: details.isUpdate, isUntouched: !details.hasChanged(name) };
  };
}
