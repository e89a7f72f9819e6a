import { Attribute } from '../cache/attribute.ts';
import type { Field } from '../cache/field.ts';
import type { RecordType } from '../cache/record-type.ts';
import type { Relationship } from '../cache/relationship.ts';
import { squash } from '../support/strings.ts';
import { type Hash, isHash, isText, toArray } from '../support/values.ts';
import { relatedRows, type Row } from './tables.ts';

export interface Selection {
  rows: Row[];
  /** How many match, on all pages. */
  total: number;
  /** The query for the next page. */
  next?: Hash;
}

/** Queries are written for a real server, so `project_id` and `is-done` name fields too. */
function fieldNamed(type: RecordType, key: string): Field | 'id' | undefined {
  if (/^ids?$/.test(key)) return 'id';
  const named = (name: string) => [...type.fields.values()].find((field) => squash(field.name) === name);
  return named(squash(key)) ?? named(squash(key).replace(/id$/, ''));
}

function valuesOf(row: Row, field: Field | 'id'): unknown[] {
  if (field === 'id') return [row.id];
  if (!(field instanceof Attribute)) return relatedRows(row, field as Relationship).map(({ id }) => id);
  const { defaultValue } = field.meta.options;
  const value = row.attributes[field.name];
  // A seed may leave out what has a default, and the record shows that.
  return toArray(value === undefined && typeof defaultValue !== 'function' ? defaultValue : value);
}

/** A value as a query string would have it. */
function textOf(value: unknown): string {
  if (value instanceof Date) return value.toJSON();
  return String((isHash(value) ? value.id : value) ?? '');
}

function matches(row: Row, field: Field | 'id', wanted: unknown): boolean {
  const values = valuesOf(row, field).map(textOf);
  const isIdList = isText(wanted) && !(field instanceof Attribute);
  const choices: unknown[] = isIdList ? wanted.split(',') : Array.isArray(wanted) ? wanted : [wanted];
  return choices.map(textOf).some((text) => (values.length ? values.includes(text) : !text));
}

function compare(a: Row, b: Row, field: Field | 'id'): number {
  const [first, second] = [a, b].map((row) => valuesOf(row, field)[0]);
  if (typeof first === 'number' && typeof second === 'number') return first - second;
  return textOf(first).localeCompare(textOf(second), 'en', { numeric: true });
}

/** Filters, sorts and pages. As a real server does, it ignores the parameters that it does not know. */
export function select(type: RecordType, all: Row[], query: Hash): Selection {
  const { filter, sort, page, ...rest } = query;
  let rows = [...all];

  for (const [key, wanted] of Object.entries({ ...rest, ...(isHash(filter) && filter) })) {
    const field = fieldNamed(type, key);
    if (field && wanted !== undefined) rows = rows.filter((row) => matches(row, field, wanted));
  }

  // Sorting is stable, so the first key goes last.
  for (const key of toArray(sort).join().split(',').reverse()) {
    const field = fieldNamed(type, key.replace(/^-/, ''));
    if (field) rows.sort((a, b) => compare(a, b, field) * (key.startsWith('-') ? -1 : 1));
  }

  const { size, number = 1, limit = size, offset } = isHash(page) ? page : ({} as Hash);
  const total = rows.length;
  if (!(Number(limit) > 0)) return { rows, total };
  const start = Number(offset ?? (Number(number) - 1) * Number(limit));
  const end = start + Number(limit);
  // In the app's own terms, since a handler or a test may read it.
  const step = offset === undefined && size !== undefined ? { number: Number(number) + 1 } : { offset: end };
  const next = end < total ? { ...query, page: { ...(page as Hash), ...step } } : undefined;
  return { rows: rows.slice(start, end), total, next };
}
