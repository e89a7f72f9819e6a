// The keys and rows of what the server has said. docs/stored-form.md describes them.
import { readKey } from '../core/requests/read-key.ts';
import { Problem } from '../core/support/problem.ts';
import { isHash, toArray } from '../core/support/values.ts';
import type { Name, StoredAnswer, StoredRecord, StoredRelationship } from '../stored/form.ts';
import { isName } from '../stored/import-record.ts';
import type { Row, Transaction } from './backend.ts';

export const SERVER = 'server:';

// So that no task of the page is long: how many records are merged in one go, and how many rows are read or put.
export const SLICE = 200;
export const PAGE = 500;

export interface Side extends StoredRelationship {
  /** Only its link has listed the members, so only a read of that link restores them. */
  fetched?: true;
  /** It is sync, but the page did not have all of its members either. */
  lacking?: true;
}

export interface RecordRow extends StoredRecord {
  relationships: Record<string, Side>;
  /** When the server last spoke of it. */
  time: number;
  /** The same for each field of which it spoke earlier. */
  times?: Record<string, number>;
  /** The server no longer has it. Such a row has no fields. */
  gone?: 'deleted' | 'unlisted';
  /** When a record of this id was last deleted. What named it before then meant that one. */
  deleted?: number;
  /** It has never been loaded. The row only tells whose member it is, so that two owners cannot both claim it. */
  named?: true;
}

export interface AnswerRow extends StoredAnswer {
  time: number;
  included: Name[];
}

/** Stored data that is not as it was written. */
export class Damage extends Problem {
  readonly isServerData: boolean;

  constructor(key: string) {
    super(`The stored row '${key}' is damaged`);
    this.isServerData = key.startsWith(SERVER);
  }
}

export const recordsKey = (type: string): string => `${SERVER}record:${type}:`;

export const recordKey = ({ type, id, segments }: { type: string; id?: unknown; segments?: unknown }): string =>
  id ? recordsKey(type) + (id as string) : `${SERVER}singular:${type}:${segments ? readKey(segments) : ''}`;

export const answerKey = (key: string): string => `${SERVER}answer:${key}`;

/** The keys that begin with `prefix`, which ends in a colon. */
export const under = (prefix: string): [string, string] => [prefix, `${prefix.slice(0, -1)};`];

export const namesIn = (side: Side | undefined): Name[] => toArray(side?.data) as Name[];

export const timeOf = (row: RecordRow, field: string): number => row.times?.[field] ?? row.time;

/** Whether a side told, at its time, that it had no other members. */
export const isWhole = (side: Side | undefined): side is Side =>
  side?.data !== undefined && !side.partial && !side.next;

/** A time in the future was written before the clock was put back, and must not outrank everything. */
export const isNewer = (stored: number, time: number): boolean => stored > time && stored < Date.now() + 1000;

export function setTime(row: RecordRow, field: string, time: number): void {
  if (timeOf(row, field) === time) return;
  const names = Object.keys({ ...row.attributes, ...row.relationships });
  const times = names.map((name) => [name, name === field ? time : timeOf(row, name)] as const);
  if (!isNewer(row.time, time)) row.time = time;
  const older = times.filter(([, when]) => when !== row.time);
  row.times = older.length ? Object.fromEntries(older) : undefined;
}

export const emptyRow = ({ type, id, segments }: Name, time: number): RecordRow => ({
  time,
  type,
  id,
  segments,
  attributes: {},
  relationships: {},
});

export function parse<T>(key: string, row: Row, isRight: (value: T) => unknown): T {
  try {
    const value = JSON.parse(toArray(row)[0] as string) as T;
    if (isRight(value)) return value;
  } catch {
    // What JSON.parse says may quote the data.
  }
  throw new Damage(key);
}

export const parseRecord = (key: string, row: Row): RecordRow =>
  parse<RecordRow>(
    key,
    row,
    (record) =>
      record.time >= 0 &&
      recordKey(record) === key &&
      isHash(record.attributes) &&
      Object.values(record.relationships).every((side) => isHash(side as unknown) && namesIn(side).every(isName)),
  );

export const parseAnswer = (key: string, row: Row): AnswerRow =>
  parse<AnswerRow>(key, row, ({ time, data, included }) => time >= 0 && data.every(isName) && included.every(isName));

/** Goes through the rows under a prefix, a page at a time. `read` runs each page's request. */
export async function scan(
  prefix: string,
  read: (list: (transaction: Transaction) => Promise<[string, Row][]>) => Promise<[string, Row][]>,
  visit: (key: string, row: Row) => void,
): Promise<void> {
  const [first, end] = under(prefix);
  for (let last: string | undefined; ;) {
    const page = await read((transaction) => transaction.list(last ?? first, end, PAGE));
    for (const [key, row] of page) if (key !== last) visit(key, row);
    if (page.length < PAGE) return;
    last = page.at(-1)![0];
  }
}
