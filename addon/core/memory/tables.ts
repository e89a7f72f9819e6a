import { Attribute } from '../cache/attribute.ts';
import type { RecordType } from '../cache/record-type.ts';
import type { Relationship } from '../cache/relationship.ts';
import type { Store } from '../store/store.ts';
import { cacheOf } from '../store/store-parts.ts';
import { Problem } from '../support/problem.ts';
import { clone, entryOf, type Hash, isHash, isText, kindOf, toArray, toId } from '../support/values.ts';

/** One record as the backend has it. */
export interface Row {
  type: RecordType;
  id: string | null;
  /** False while it is only known from another row's reference. */
  exists: boolean;
  attributes: Hash;
  related: Map<Relationship, Set<Row>>;
}

interface Table {
  rows: Map<string | null, Row>;
  lastId: number;
  singular?: Row;
}

/** `tasksAttributes` adds, changes and destroys some of `tasks`, and leaves the others. */
export const NESTED = 'Attributes';

const sideOf = (row: Row, field: Relationship): Set<Row> => entryOf(row.related, field, () => new Set());

export const relatedRows = (row: Row, field: Relationship): Row[] => [...sideOf(row, field)];

function unlink(row: Row, field: Relationship, other: Row): void {
  sideOf(row, field).delete(other);
  sideOf(other, field.inverseOn(other.type)).delete(row);
}

function relate(row: Row, field: Relationship, others: Set<Row>): void {
  for (const other of sideOf(row, field)) if (!others.has(other)) unlink(row, field, other);
  for (const other of others) {
    const inverse = field.inverseOn(other.type);
    if (!inverse.many) for (const rival of sideOf(other, inverse)) if (rival !== row) unlink(other, inverse, rival);
    sideOf(other, inverse).add(row);
  }
  row.related.set(field, others);
}

/** A row as plain data, in the form that `put` takes. */
export function fieldsOf(row: Row): Hash {
  const fields: Hash = { id: row.id, ...clone(row.attributes) };
  for (const field of row.type.relationships) {
    const keys = relatedRows(row, field).map(({ type, id }) =>
      field.meta.options.polymorphic ? { type: type.name, id } : id,
    );
    fields[field.name] = field.many ? keys : (keys[0] ?? null);
  }
  return fields;
}

/** The memory backend's data. It keeps both sides of each relationship, by the models' own inverses. */
export class MemoryTables {
  readonly #tables = new Map<RecordType, Table>();

  constructor(readonly store: Store) {}

  typeOf(modelName: string): RecordType {
    return cacheOf(this.store).type(modelName);
  }

  all(modelName: string): Row[] {
    return [...this.#table(modelName).rows.values()].filter((row) => row.exists);
  }

  /** With no id, the singular resource. */
  find(modelName: string, id: string | null): Row | undefined {
    const { rows, singular } = this.#table(modelName);
    const row = id === null ? singular : rows.get(id);
    return row?.exists ? row : undefined;
  }

  /** Adds a row, or changes the given fields of the one with that id. */
  put(modelName: string, given: unknown, isSingular = false): Row {
    if (!isHash(given)) throw new Problem(`Expected the fields of a '${modelName}', but got ${kindOf(given)}`);
    const table = this.#table(modelName);
    const { id: givenId, ...values } = given;
    const type = this.typeOf(modelName);
    const isNested = (key: string) => key.endsWith(NESTED) && !type.fields.has(key);
    const fields = Object.keys(values)
      .filter((key) => !isNested(key))
      .map((name) => type.field(name));
    const nested = Object.keys(values)
      .filter(isNested)
      .map((key) => type.field(key.slice(0, -NESTED.length)));
    const id = toId(givenId) ?? (isSingular ? (table.singular?.id ?? null) : String(table.lastId + 1));
    const row = this.#row(modelName, id);

    if (!row.exists) {
      row.exists = true;
      // Rows are listed in the order that they were added, not first referred to.
      table.rows.delete(id);
      table.rows.set(id, row);
      if (Number.isSafeInteger(Number(id) + 1)) table.lastId = Math.max(table.lastId, Number(id));
    }
    if (isSingular) table.singular = row;

    for (const field of fields) {
      const value = values[field.name];
      if (field instanceof Attribute) row.attributes[field.name] = clone(value);
      else relate(row, field as Relationship, new Set(this.#targets(field as Relationship, value)));
    }
    for (const field of nested) this.#nest(row, field as Relationship, values[field.name + NESTED]);
    return row;
  }

  /** Adds some members of a `hasMany` (true), or removes them (false). */
  changeMembers(row: Row, name: string, members: unknown[], isPresent: boolean): void {
    const field = row.type.field(name, 'hasMany') as Relationship;
    const related = new Set(relatedRows(row, field));
    for (const other of this.#targets(field, members)) {
      if (isPresent) related.add(other);
      else related.delete(other);
    }
    relate(row, field, related);
  }

  remove(row: Row): void {
    for (const field of row.related.keys()) relate(row, field, new Set());
    Object.assign(row, { exists: false, attributes: {} });
  }

  #nest(row: Row, field: Relationship, children: unknown): void {
    for (const { _destroy, ...fields } of toArray(children) as Hash[]) {
      const known = relatedRows(row, field).find(({ id }) => id === toId(fields.id));
      if (_destroy) {
        if (known) this.remove(known);
      } else if (known) this.put(known.type.name, fields);
      else {
        const subclass = isText(fields.type) && row.type.cache.find(fields.type);
        const type = subclass && subclass.isA(this.typeOf(field.meta.type)) ? subclass : this.typeOf(field.meta.type);
        if (type === subclass && !type.fields.has('type')) delete fields.type;
        const child = this.put(type.name, fields);
        relate(row, field, new Set(field.many ? [...sideOf(row, field), child] : [child]));
      }
    }
  }

  #table(modelName: string): Table {
    return entryOf(this.#tables, this.typeOf(modelName), () => ({ rows: new Map(), lastId: 0 }));
  }

  #row(modelName: string, id: string | null): Row {
    const type = this.typeOf(modelName);
    const blank = (): Row => ({ type, id, exists: false, attributes: {}, related: new Map() });
    return entryOf(this.#table(modelName).rows, id, blank);
  }

  /** Each item is an id, a `{ type, id }`, or the fields of a row to put. */
  #targets(field: Relationship, value: unknown): Row[] {
    if (value != null && Array.isArray(value) !== field.many) {
      throw new Problem(`${field} takes ${field.many ? 'a list' : 'one record'}, not ${kindOf(value)}`);
    }
    return toArray(value).map((item) => {
      let fields = isHash(item) ? item : { id: item };
      let modelName = field.meta.type;
      if (field.meta.options.polymorphic && isText(fields.type)) {
        ({ type: modelName, ...fields } = fields as Hash & { type: string });
      }
      if (Object.keys(fields).join() !== 'id') return this.put(modelName, fields);
      const id = toId(fields.id);
      if (!id) throw new Problem(`${field} was given ${kindOf(fields.id)} for an id`);
      return this.#row(modelName, id);
    });
  }
}
