// Joins the finds of one turn into `findMany` requests.
import { NotFoundError } from '../adapters/errors.ts';
import type { RecordType } from '../records/record-type.ts';
import type { Snapshot } from '../records/snapshot.ts';
import { entryOf } from '../support/values.ts';
import { adapterOf, type Answer, Operation } from './answers.ts';
import { requestRecord } from './find-record.ts';
import { readKey } from './read-key.ts';
import type { Read } from './reads.ts';

interface Round {
  snapshots: Snapshot[];
  groups: Promise<Map<Snapshot, Snapshot[]>>;
}

/** By type, and then by `adapterOptions`, which one request can have only one of. */
const rounds = new WeakMap<RecordType, Map<string, Round>>();

function joinRound(type: RecordType, snapshot: Snapshot): Round {
  const open = entryOf(rounds, type, () => new Map<string, Round>());
  const key = readKey(snapshot.adapterOptions);
  const round = entryOf(open, key, () => {
    const snapshots: Snapshot[] = [];
    // A timer, so that finds which wait on different promises still meet.
    const groups = new Promise((done) => setTimeout(done)).then(() => {
      open.delete(key);
      const grouped = adapterOf(type).groupRecordsForFindMany?.(type.cache.store, snapshots) ?? [snapshots];
      return new Map(grouped.flatMap((group) => group.map((member) => [member, group] as const)));
    });
    return { snapshots, groups };
  });
  round.snapshots.push(snapshot);
  return round;
}

export async function coalesce(type: RecordType, snapshot: Snapshot, read: Read): Promise<Answer> {
  const group = (await joinRound(type, snapshot).groups).get(snapshot);
  read.signal.throwIfAborted();
  if (!group || group.length === 1) return requestRecord(type, snapshot, read);

  const answer = await type.cache.reads.run(group, read.signal, async (shared) => {
    const operation = new Operation(type, 'findMany', null, shared.signal, snapshot.adapterOptions);
    await operation.ask(adapterOf(type), 'findMany', group, type.model, [...new Set(group.map(({ id }) => id))], group);
    return operation.accept(shared);
  });
  const state = answer.states.find(({ id }) => id === snapshot.id);
  if (!state) throw new NotFoundError(undefined, `The answer to findMany '${type.name}' lacks the id ${snapshot.id}.`);
  return { ...answer, states: [state] };
}
