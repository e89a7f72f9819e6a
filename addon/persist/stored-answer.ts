// Finds the stored answer to a read.
import { isWholeList, relatedTo } from '../core/cache/sides.ts';
import { peekKnown, recognize } from '../core/reads/aliases.ts';
import type { Question } from '../core/reads/intercept.ts';
import { nextQueryOf } from '../core/reads/query.ts';
import type { Answer } from '../core/requests/operation.ts';
import { rememberSingular } from '../core/requests/singular.ts';
import { hrefOf } from '../core/schema/documents.ts';
import { importAnswer } from '../stored/answers.ts';
import { type Name, nameOf, peekNamed, type StoredAnswer } from '../stored/form.ts';
import type { Transaction } from './backend.ts';
import { load, restoreRows } from './load.ts';
import { STORED } from './provenance.ts';
import { RecordRows } from './record-rows.ts';
import {
  answerKey,
  type AnswerRow,
  namesIn,
  parseAnswer,
  parseRecord,
  recordKey,
  type RecordRow,
  recordsKey,
  scan,
} from './rows.ts';
import type { Session } from './session.ts';

export interface Found {
  answer: AnswerRow;
  rows: RecordRow[];
}

/** Whether a read lists every record of its type. */
export const isWholeAll = ({ type, requestType, adapterOptions }: Question, answer: Answer | StoredAnswer): boolean =>
  requestType === 'findAll' &&
  answer.length !== undefined &&
  !answer.next &&
  !Object.keys(adapterOptions ?? {}).length &&
  !nextQueryOf(type, {}, answer as Answer);

/** Reads it from the database. An answer that lacks one of its records is none, unless that has gone. */
export async function findAnswer(
  { cache, expiredBefore: since }: Session,
  transaction: Transaction,
  question: Question,
  key: string,
): Promise<Found | undefined> {
  const { type, id, links } = question;
  const [text] = await transaction.get([answerKey(key)]);
  let answer = text === undefined ? undefined : parseAnswer(answerKey(key), text);
  if (answer && answer.time < since) answer = undefined;
  if (id || links) answer ??= { time: since, data: id ? [{ type: type.name, id }] : [], included: [] };
  if (!answer) return undefined;

  const rows = new RecordRows(transaction);
  const owner = links && nameOf(links.state);
  let others: Name[] = owner ? [owner] : [];
  if (isWholeAll(question, answer)) {
    // Those that were saved or read since belong in it too.
    const visit = (rowKey: string, row: Parameters<typeof parseRecord>[1]) =>
      rows.set(rowKey, parseRecord(rowKey, row));
    await scan(recordsKey(type.name), (list) => list(transaction), visit);
    others = ([...rows.values()] as RecordRow[]).sort((a, b) => a.time - b.time);
  }
  const isFollowed = (row: RecordRow, field: unknown) => field === links?.field && recordKey(row) === recordKey(owner!);
  const loaded = await load(cache, rows, [...answer.data, ...others, ...answer.included], {
    since,
    isFollowed,
    isFetched: isFollowed,
  });
  const byKey = new Map(loaded.map((row) => [recordKey(row), row]));

  let data = answer.data.filter((name) => !rows.of(name)?.gone && cache.find(name.type));
  if (links) {
    const side = byKey.get(recordKey(owner!))?.relationships[links.field.name];
    if (side?.data === undefined || side.partial || side.stale || hrefOf(side.links?.related) !== links.related) return;
    data = namesIn(side).filter((name) => cache.find(name.type));
  }
  const isComplete = data.every((name) => byKey.has(recordKey(name)) || (!id && peekNamed(cache, name)));
  return isComplete && (!id || data.length) ? { answer: { ...answer, data }, rows: loaded } : undefined;
}

/** Puts what was found in the cache. */
export function takeAnswer({ cache, codec }: Session, question: Question, found: Found): Answer | undefined {
  const { type, id, links, singular } = question;
  const { data, ...rest } = importAnswer(found.answer);
  return cache.batch(() => {
    // Whatever read the relationship is waiting for this very answer.
    if (links) links.isBeingFilled = links.field.isAsync;
    try {
      restoreRows(cache, found.rows, codec);
    } finally {
      if (links) links.isBeingFilled = false;
    }
    const states = data.flatMap((name) => peekNamed(cache, name) ?? []);
    const [first] = states;
    if (id && !first) return undefined;
    if (id && !peekKnown(type, id)) recognize(type, id, first!);
    if (singular && first) rememberSingular(type, singular.segments, first, STORED);
    if (links) {
      const { state, field } = links;
      const isListed = !field.many || isWholeList(state, field) || links.next;
      const isLacking = relatedTo(state, field, false).some(
        (other) => !other.isLoaded && !other.type.schema.isPlaceholder,
      );
      if (links.isStale || !isListed || isLacking) return undefined;
    }
    return { ...rest, states, stamp: STORED };
  });
}
