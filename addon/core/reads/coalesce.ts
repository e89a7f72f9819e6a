// Joins the finds of one turn into `findMany` requests.
import { NotFoundError } from '../adapters/errors.ts';
import type { RecordState } from '../cache/record-state.ts';
import type { RecordType } from '../cache/record-type.ts';
import type { Snapshot } from '../schema/snapshot.ts';
import { Attachment } from '../support/attachment.ts';
import { entryOf } from '../support/values.ts';
import { recognize } from './aliases.ts';
import { adapterOf, contextOf, storeOf } from '../requests/context.ts';
import type { Answer } from '../requests/operation.ts';
import { identityKey, readKey } from '../requests/read-key.ts';
import { watched } from './intercept.ts';
import { read, type ReadPlan } from './read.ts';

interface Round {
  snapshots: Snapshot[];
  groups: Promise<Map<Snapshot, Snapshot[]>>;
}

/** By `adapterOptions`, which one request can have only one of. */
const openRounds = new Attachment<RecordType, Map<string, Round>>(() => new Map());

function joinRound(type: RecordType, snapshot: Snapshot): Round {
  const open = openRounds.of(type);
  const key = readKey(snapshot.adapterOptions);
  const round = entryOf(open, key, () => {
    const snapshots: Snapshot[] = [];
    // A timer, so that finds which wait on different promises still meet.
    const groups = new Promise((done) => setTimeout(done)).then(() => {
      open.delete(key);
      const grouped = adapterOf(type).groupRecordsForFindMany?.(storeOf(type), snapshots) ?? [snapshots];
      return new Map(grouped.flatMap((group) => group.map((member) => [member, group] as const)));
    });
    return { snapshots, groups };
  });
  round.snapshots.push(snapshot);
  return round;
}

function findMany(type: RecordType, group: Snapshot[], signal: AbortSignal): Promise<Answer> {
  const ids = () => [...new Set(group.map(({ id }) => id!))];
  return read({
    type,
    signal,
    requestType: 'findMany',
    key: identityKey(group),
    adapterOptions: group[0]!.adapterOptions,
    ask: (operation, adapter) => operation.ask(adapter, 'findMany', group, type.model, ids(), group),
    write(operation, document, stamp) {
      const answer = operation.write(document, stamp);
      const asked = new Set(ids());
      for (const found of answer.states) if (asked.has(found.id!)) recognize(type, found.id!, found);
      return answer;
    },
  });
}

/** Every find of a group looks for its own record in the same answer. */
const statesById = new WeakMap<Answer, Map<string | null, RecordState>>();

/** Where records of several types have one id, that of `type` is meant. */
function indexById({ states }: Answer, type: RecordType): Map<string | null, RecordState> {
  const byId = new Map<string | null, RecordState>();
  for (const state of states) if (state.type === type || !byId.has(state.id)) byId.set(state.id, state);
  return byId;
}

/** Reads one record with the others of its turn, or by `plan` if it is alone. */
export function coalesce(plan: ReadPlan & { snapshot(): Snapshot }): Promise<Answer> {
  const { type, id } = plan;
  const context = contextOf(type.cache);
  const answering = context.reads.share({ ...plan, adapter: adapterOf(type) }, async ({ signal }) => {
    const snapshot = plan.snapshot();
    // The finds that one page leaves over meet in another round, for as long as that finds any.
    for (let hasFound = true; hasFound;) {
      const group = (await joinRound(type, snapshot).groups).get(snapshot);
      signal.throwIfAborted();
      if (!group || group.length === 1) break;

      const answer = await findMany(type, group, signal);
      const byId = entryOf(statesById, answer, () => indexById(answer, type));
      const state = byId.get(id!);
      if (state) return { ...answer, states: [state] };
      if (!answer.next && !adapterOf(type).queryForNextPage)
        throw new NotFoundError(undefined, `The answer to findMany '${type.name}' lacks the id ${id}.`);
      hasFound = group.some((member) => byId.has(member.id));
    }
    return read({ ...plan, signal, key: identityKey(snapshot) });
  });
  return context.whileAlive(watched(plan, answering));
}
