// An entry on disk. docs/stored-form.md describes it.
import {
  AdapterError,
  ConflictError,
  ForbiddenError,
  InvalidError,
  NetworkError,
  NotFoundError,
  ServerError,
  TimeoutError,
} from '../core/adapters/errors.ts';
import type { ErrorObject } from '../core/schema/documents.ts';
import { type ChangeRow, ChangeTable, OUTBOX } from '../persist/change-table.ts';
import type { Name } from '../stored/form.ts';

/** The tab that is sending an entry. */
export interface Claim {
  tab: string;
  time: number;
  /** Whether its request may have left. */
  hasLeft?: boolean;
}

export interface StoredError {
  code: string;
  message: string;
  status?: number;
  errors?: ErrorObject[];
}

export type StoredEdge = [record: Name, field: string, other: Name, isPresent: boolean];

/** By a key for each `inverse`: an edge that the server has been told, and what follows from it for another record. */
export type Inverses = Record<string, { told: StoredEdge; inverse: StoredEdge }>;

export type InversesByRow = [key: string, Inverses][];

export interface EntryRow extends ChangeRow {
  /** Grows with each write of the row. */
  revision: number;
  /** Grows with each change of its `changes`. */
  edition: number;
  /** Unless it is waiting. */
  status?: 'refused' | 'conflict' | 'uncertain';
  adapterOptions?: unknown;
  /** For an atomic request: the indexes of the changes that are operations of their own. Else the first carries the rest. */
  operations?: number[];
  /** The `saveAll`s that it is a part of. */
  groups?: string[];
  /** What the saves of other records have changed in the relationships that it sends. */
  inverses?: Inverses;
  claim?: Claim;
  /** Whether its save has yet to resolve, so that it does not show. */
  isUnresolved?: boolean;
  isTried?: boolean;
  /** Whether a request of it got no answer. */
  isLost?: boolean;
  /** Whether the user wants it sent even if its record cannot be read. */
  isInsisted?: boolean;
  /** What a request of it has left with. A body that is no text is made again. */
  idempotency?: { key: string; body?: string };
  error?: StoredError;
  /** Validation errors, each with the index of its record's change. */
  messages?: [change: number, key: string, message: string][];
}

export const table = /* @__PURE__ */ new ChangeTable<EntryRow>(OUTBOX);

export const creates = ({ changes }: EntryRow): boolean => changes.some(({ operation }) => operation === 'create');

export function exportError(error: unknown): StoredError {
  const { code = 'AdapterError', message = String(error), status, errors } = Object(error) as Partial<AdapterError>;
  return { code, message, status, errors };
}

const ERROR_CLASSES = [
  InvalidError,
  NetworkError,
  TimeoutError,
  ForbiddenError,
  NotFoundError,
  ConflictError,
  ServerError,
];

export function importError({ code, message, status, errors }: StoredError): Error {
  const Class = ERROR_CLASSES.find(({ prototype }) => prototype.code === code) ?? AdapterError;
  return Object.assign(new Class(errors, message), status && { status });
}

/** What a row becomes when the request of its claim has failed, or when nobody will hear how that went. */
export const unclaimed = ({ claim, isTried, isLost }: EntryRow, mayHaveHappened: boolean): Partial<EntryRow> => ({
  claim: undefined,
  isUnresolved: undefined,
  isTried: isTried || claim?.hasLeft,
  isLost: isLost || (claim?.hasLeft && mayHaveHappened),
});

/** What a row forgets when the user has it tried anew. */
export const FRESH: Partial<EntryRow> = {
  status: undefined,
  error: undefined,
  messages: undefined,
  isLost: undefined,
  idempotency: undefined,
};
