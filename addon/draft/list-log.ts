// What has happened to a list of the store, so that a draft need not go through all of it to learn of one new member.
import type { Members } from '../core/cache/members.ts';
import type { RecordState } from '../core/cache/record-state.ts';
import { listOf } from '../core/relationships/has-many-list.ts';
import { entryOf } from '../core/support/values.ts';

/** A moment in a list's life. It leads only to later ones, so the log is freed as far as every draft has read it. */
export interface Moment {
  /** What was appended or removed between it and the next. With none, anything may have changed. */
  member?: RecordState;
  isPresent?: boolean;
  next?: Moment;
}

const logs = new WeakMap<Members, { latest: Moment }>();

/** The array that the app reads is told of each change, and the log listens in. */
function startLog(members: Members): { latest: Moment } {
  const log: { latest: Moment } = { latest: {} };
  const list = listOf(members);
  // A list may answer a removal by marking itself stale, which is no further change.
  let isTelling = false;
  const logging =
    (tell: (member: RecordState) => void, isPresent?: boolean) =>
    (member?: RecordState): void => {
      if (isTelling) return tell(member!);
      log.latest = Object.assign(log.latest, { member, isPresent, next: {} }).next;
      isTelling = true;
      try {
        tell(member!);
      } finally {
        isTelling = false;
      }
    };
  list.memberAppended = logging(list.memberAppended.bind(list), true);
  list.memberRemoved = logging(list.memberRemoved.bind(list), false);
  list.markStale = logging(list.markStale.bind(list));
  return log;
}

export const latestMomentOf = (members: Members): Moment => entryOf(logs, members, () => startLog(members)).latest;

/** The members that have been appended (true) or removed (false) since, unless more has happened than that. */
export function changesSince(moment: Moment, members: Members): Map<RecordState, boolean> | undefined {
  const changes = new Map<RecordState, boolean>();
  let step = moment;
  for (; step.next; step = step.next) {
    if (!step.member || changes.has(step.member)) return undefined;
    changes.set(step.member, step.isPresent!);
  }
  // The moment may be one of a list that the record no longer has.
  return step === latestMomentOf(members) ? changes : undefined;
}
