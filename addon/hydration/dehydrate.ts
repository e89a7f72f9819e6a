import type { RecordState } from '../core/cache/record-state.ts';
import { aliases, peekKnown } from '../core/reads/aliases.ts';
import { isValidList } from '../core/reads/freshness.ts';
import { isPreloaded } from '../core/reads/preload.ts';
import type { Answer } from '../core/requests/operation.ts';
import { singulars, singularSegments } from '../core/requests/singular.ts';
import { exportAnswer } from '../stored/answers.ts';
import { type AnyStore, checkedCacheOf } from '../stored/check-store.ts';
import { Codec } from '../stored/codec.ts';
import { exportRecord } from '../stored/export-record.ts';
import { FORMAT, nameOf } from '../stored/form.ts';
import { Omissions } from '../stored/omissions.ts';
import type { Page } from './page.ts';
import { type RecordedRead, recorders } from './record-reads.ts';

export interface DehydrateOptions {
  /** Models (`'session'`) and fields (`'user.token'`) to keep out. */
  omit?: readonly string[];
}

function answerOf({ question: { type, id, requestType }, answer }: RecordedRead): Omit<Answer, 'stamp'> | undefined {
  if (requestType === 'findAll')
    return { ...answer, states: answer?.states.filter(({ current }) => current.isLoaded) ?? [] };
  const found = id && peekKnown(type, id);
  return found ? { states: [found] } : answer;
}

/** What the server has told the store, as JSON text that is safe inside a `<script>` element. */
export function dehydrate(store: AnyStore, { omit }: DehydrateOptions = {}): string {
  const cache = checkedCacheOf(store, 'dehydrate');
  const omissions = new Omissions(cache, omit);
  const codec = new Codec(omissions);
  const isCarried = (state: RecordState | undefined): state is RecordState =>
    state?.current.phase === 'saved' && !omissions.hasType(state.type) && !isPreloaded(state);
  const page: Page = { larder: FORMAT, time: Date.now(), records: [], reads: [], aliases: [], singulars: [] };

  for (const type of [...cache.types.values()]) {
    for (const state of type.loaded.values()) if (isCarried(state)) page.records.push(exportRecord(state, codec));
    for (const id of aliases.peek(type)?.keys() ?? []) {
      const state = peekKnown(type, id);
      if (isCarried(state)) page.aliases.push({ type: type.name, id, record: nameOf(state) });
    }
    for (const { state } of singulars.peek(type)?.entries.values() ?? []) {
      if (isCarried(state))
        page.singulars.push({ type: type.name, segments: singularSegments.peek(state), record: nameOf(state) });
    }
  }
  for (const [key, read] of recorders.peek(cache)?.reads ?? []) {
    const { type, links } = read.question;
    const answer = answerOf(read);
    const count = read.stamps.filter((stamp) => isValidList(type, stamp)).length;
    const isOmitted = omissions.hasType(type) || (links && omissions.hasField(links.field));
    if (count && !isOmitted && answer?.states.every(isCarried))
      page.reads.push({ key, count, ...exportAnswer(answer) });
  }
  return JSON.stringify(page).replace(
    /[<>&\u2028\u2029]/g,
    (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`,
  );
}
