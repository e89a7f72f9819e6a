// A builder only describes a request. What is wrong with it shows when it is run, as a rejection.
import { stateOf } from '../core/cache/record-state.ts';
import type { QueryResult } from '../core/lists/query-list.ts';
import type { RecordArray } from '../core/lists/record-list.ts';
import { recordIdentifierFor } from '../core/records/identifier.ts';
import type { Model } from '../core/records/model.ts';
import type { ModelName, RecordOf } from '../core/relationships/typing.ts';
import type { RecordIdentifier } from '../core/schema/documents.ts';
import type { FindAllOptions, FindRecordOptions, QueryOptions, SaveOptions } from '../core/schema/options.ts';
import { dasherize } from '../core/support/strings.ts';
import { isHash } from '../core/support/values.ts';
import type { Models } from '../registry.ts';
import type { RequestInfo } from './types.ts';

type Name = ModelName<Models>;
type Id = string | number;

/** By identifier. The store cannot look up one that it has let go, and its own error says why that cannot be saved. */
export const namedRecords = new WeakMap<object, Model>();

export function nameRecord(record: Model): RecordIdentifier {
  const identifier = recordIdentifierFor(record);
  namedRecords.set(identifier, record);
  return identifier;
}

const nameOf = (type: unknown) => (typeof type === 'string' ? dasherize(type) : type);

export function findRecord<T = never, K extends Name = Name>(
  type: K,
  id: Id,
  options?: FindRecordOptions,
): RequestInfo<RecordOf<Models, K, T>>;
export function findRecord<T = never, K extends Name = Name>(
  identifier: { type: K; id: Id | null } | { type?: K; lid: string },
  options?: FindRecordOptions,
): RequestInfo<RecordOf<Models, K, T>>;
export function findRecord(type: unknown, id?: unknown, options?: unknown): RequestInfo {
  const record = isHash(type) ? type : { type: nameOf(type), id: typeof id === 'number' ? String(id) : id };
  return { op: 'findRecord', data: { record, options: (record === type ? id : options) ?? {} } };
}

export function findAll<T extends Model = never, K extends Name = Name>(
  type: K,
  options: FindAllOptions = {},
): RequestInfo<RecordArray<RecordOf<Models, K, T>>> {
  return { op: 'findAll', data: { type: nameOf(type), options } };
}

export function query<T extends Model = never, K extends Name = Name>(
  type: K,
  query: object,
  options: QueryOptions = {},
): RequestInfo<QueryResult<RecordOf<Models, K, T>>> {
  return { op: 'query', data: { type: nameOf(type), query, options } };
}

export function queryRecord<T = never, K extends Name = Name>(
  type: K,
  query: object,
  options: QueryOptions = {},
): RequestInfo<RecordOf<Models, K, T> | null> {
  return { op: 'queryRecord', data: { type: nameOf(type), query, options } };
}

export function saveRecord<T extends Model>(record: T, options: SaveOptions = {}): RequestInfo<T> {
  const identifier = nameRecord(record);
  const { isDeleted, isNew } = stateOf(record);
  const op = isDeleted ? 'deleteRecord' : isNew ? 'createRecord' : 'updateRecord';
  return { op, data: { record: identifier, options }, records: [identifier] };
}
