// A change in its stored form, and back.
import type { Attribute } from '../core/cache/attribute.ts';
import type { Cache } from '../core/cache/cache.ts';
import {
  type AttributeChange,
  type Change,
  type FieldChange,
  isRelationshipChange,
  type RelationshipChange,
} from '../core/cache/change.ts';
import { identifierOf, peekByLid } from '../core/cache/identifiers.ts';
import { admit } from '../core/cache/identity.ts';
import { originalOf } from '../core/cache/in-place.ts';
import { RecordState } from '../core/cache/record-state.ts';
import { Relationship } from '../core/cache/relationship.ts';
import { noop, same } from '../core/support/values.ts';
import { Codec } from '../stored/codec.ts';
import { nameOf, peekNamed } from '../stored/form.ts';
import { decode, encode, type Tagged } from '../stored/values.ts';
import { resolveAliases } from './aliases.ts';
import { identifiersIn, type StoredChange, type StoredFieldChange, type StoredIdentifier } from './change-table.ts';
import { restoreRows } from './load.ts';
import { emptyRow, recordKey } from './rows.ts';
import type { Session } from './session.ts';

export function storedIdentifierOf(holder: RecordState): StoredIdentifier {
  const state = holder.current;
  const isUnsaved = !state.stamp && (state.isLoaded || !state.id);
  return isUnsaved ? { ...nameOf(state), lid: identifierOf(state).lid } : nameOf(state);
}

/** The state that an identifier names in a store's cache or a draft's, if only by its id. Call it inside a batch. */
export function stateNamed(cache: Cache, identifier: StoredIdentifier): RecordState | undefined {
  const { type: name, id, lid } = identifier;
  const type = cache.find(name);
  const known = type && lid ? peekByLid(type, lid) : undefined;
  if (known || !type || (lid && !id)) return known;
  const source = type.source ?? type;
  const state = id ? source.holderOf(id).stateFor(id) : peekNamed(source.cache, identifier);
  return state && cache.editor.holderOf(state);
}

/** The new record that an identifier names. It is made, with its `lid`, if the cache lacks it. Call it inside a batch. */
export function newStateNamed(cache: Cache, { type: name, id, lid }: StoredIdentifier): RecordState | undefined {
  const type = cache.find(name);
  const known = type && (peekByLid(type, lid!) ?? (id ? type.peek(id) : undefined));
  if (known || !type) return known;
  const state = id ? type.stateFor(id) : new RecordState(type, null);
  admit(state, 'new');
  identifierOf(state, lid);
  return state;
}

function exportAttribute(field: Attribute, change: AttributeChange, codec: Codec): StoredFieldChange | undefined {
  const { from, content, isDefault } = change;
  const value = content ?? change.to;
  const to = codec.export(field, field.asSaved ? field.asSaved(value) : value);
  // A base that cannot be stored is only unknown.
  const base =
    from === undefined ? from : new Codec(codec.omissions, true).export(field, field.asSaved?.(from) ?? from);
  return to === undefined ? to : { from: base, to, isDefault, ...field.exportChange?.(change) };
}

function exportSide({
  added,
  removed,
  order,
  isReordered,
  isReplaced,
  isEditedHere,
}: RelationshipChange): StoredFieldChange {
  const all = (states: RecordState[]) => states.map(storedIdentifierOf);
  return {
    added: all(added),
    removed: all(removed),
    order: order && all(order),
    isReordered,
    isReplaced,
    isEditedHere,
  };
}

/** What is omitted or cannot be stored is left out, and `isWhole` is then false. */
export function exportChange(session: Session, change: Change): { stored: StoredChange; isWhole: boolean } {
  const { record, operation, fields, version } = change;
  const { omissions } = session.codec;
  const codec = new Codec(omissions, true);
  const sourceOf = ({ type }: RecordState) => type.source ?? type;
  const stored: StoredChange = { record: storedIdentifierOf(record), operation, fields: {} };
  if (version !== undefined) stored.version = encode(version);
  let isWhole = !omissions.hasType(sourceOf(record));

  fields.forEach((one, name) => {
    const field = sourceOf(record).field(name);
    let exported: StoredFieldChange | undefined;
    if (!isRelationshipChange(one)) exported = exportAttribute(field as Attribute, one, codec);
    else {
      const others = [...one.added, ...one.removed, ...(one.order ?? [])];
      const isOmitted = others.some((other) => omissions.hasField((field as Relationship).inverseOn(sourceOf(other))));
      if (!isOmitted && !omissions.hasField(field)) exported = exportSide(one);
    }
    if (exported) stored.fields[name] = exported;
    else isWhole = false;
  });
  return { stored, isWhole: isWhole && !codec.hasLeftOut };
}

/** These two throw if the change no longer fits its field. */
function importAttribute(
  state: RecordState,
  field: Attribute,
  stored: StoredFieldChange,
  codec: Codec,
): AttributeChange {
  const to = codec.import(field, stored.to);
  if (to === undefined && (stored.to as Tagged | undefined)?.$ !== 'undefined') throw new TypeError();
  const saved = originalOf(state.saved[field.slot]);
  // The very value, since an instance or a fragment equals only itself.
  const isCurrent =
    saved !== undefined && same(codec.export(field, field.asSaved?.(saved) ?? saved), stored.from, true);
  const from = isCurrent ? saved : stored.from === undefined ? undefined : codec.import(field, stored.from);
  const change = { ...stored, from, to, isDefault: !!stored.isDefault };
  return (
    field.importChange?.(state, change) ?? {
      ...field.changeTo(state, field.own(to)),
      from,
      isDefault: change.isDefault,
    }
  );
}

type Finder = (identifier: StoredIdentifier) => RecordState | undefined;

function importSide(
  { type }: RecordState,
  field: Relationship,
  stored: StoredFieldChange,
  find: Finder,
): RelationshipChange {
  if (!field.many && stored.added!.length > 1) throw new TypeError();
  const all = (identifiers: StoredIdentifier[]) =>
    identifiers.map((identifier) => {
      field.inverseOn(type.cache.type(identifier.type));
      const other = find(identifier);
      if (!other) throw new TypeError();
      return other;
    });
  const { added, removed, order, isReordered, isReplaced, isEditedHere } = stored;
  return {
    added: all(added!),
    removed: all(removed!),
    order: order && all(order),
    isReordered: isReordered as boolean | undefined,
    isReplaced: isReplaced as boolean | undefined,
    isEditedHere: isEditedHere as boolean | undefined,
  };
}

/**
 * A stored change of `record`, in its cache's terms. `unfit` has the fields that no longer fit the model, or that name a
 * new record which the cache lacks. Call it inside a batch.
 */
export function importChange(
  session: Session,
  record: RecordState,
  { operation, fields, version }: StoredChange,
  find: Finder = (identifier) => stateNamed(record.type.cache, identifier),
): { change: Change; unfit: StoredChange['fields'] } {
  const codec = new Codec(session.codec.omissions, true);
  const change: Change = { record, operation, fields: new Map<string, FieldChange>(), version: decode(version) };
  const unfit: StoredChange['fields'] = {};
  for (const [name, stored] of Object.entries(fields)) {
    try {
      const field = record.type.field(name);
      const imported =
        field instanceof Relationship
          ? importSide(record, field, stored, find)
          : importAttribute(record, field as Attribute, stored, codec);
      change.fields.set(name, imported);
    } catch {
      unfit[name] = stored;
    }
  }
  return { change, unfit };
}

/** Puts the saved records that changes name in the store. Of one that storage lacks, it knows what the change was based on. */
export async function restoreNamed(session: Session, changes: StoredChange[]): Promise<void> {
  const { cache, codec } = session;
  const identifiers = changes.flatMap(identifiersIn);
  if (identifiers.some(({ id, lid }) => lid && !id))
    await session.read((transaction) => resolveAliases(transaction, identifiers)).catch(noop);
  const names = identifiers.filter(({ id, lid }) => id || !lid);
  await session.restore(names);
  if (session.isStopped) return;
  const created = new Set(changes.flatMap(({ record, operation }) => (operation === 'create' ? record.lid : [])));
  const lacking = names.filter((name) => !(name.lid && created.has(name.lid)) && !peekNamed(cache, name));
  const rows = new Map(lacking.map((name) => [recordKey(name), { ...emptyRow(name, 0), sparse: true as const }]));
  // The first change of a field tells what the server had.
  for (const { record, fields } of changes) {
    const row = rows.get(recordKey(record));
    if (row)
      for (const [name, { from }] of Object.entries(fields)) if (!(name in row.attributes)) row.attributes[name] = from;
  }
  restoreRows(cache, [...rows.values()], codec);
}
