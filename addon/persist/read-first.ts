// An update that sent a value known only from storage could undo a month of other people's work.
import type { Field } from '../core/cache/field.ts';
import type { RecordState } from '../core/cache/record-state.ts';
import type { Relationship } from '../core/cache/relationship.ts';
import { fetchRecord, findInFlight } from '../core/reads/find-record.ts';
import { findSingular } from '../core/reads/query.ts';
import { serializerOf } from '../core/requests/context.ts';
import type { RequestCapture } from '../core/requests/request-capture.ts';
import { singularSegments } from '../core/requests/singular.ts';
import { noop } from '../core/support/values.ts';
import type { PendingSave } from '../core/writes/pending-save.ts';
import { queueOf } from '../core/writes/queue.ts';
import { provenances, storedFields } from './provenance.ts';

/** The fields of which it would send what storage gave. The edit of a list or a fragment is sent with the rest of it. */
function doubtfulFields(capture: RequestCapture): Field[] {
  const { state } = capture;
  const fields = storedFields.peek(state);
  if (!fields?.size || capture.isDeleted) return [];
  const { changedOnly } = serializerOf(state.type) as { changedOnly?: boolean };
  return [...fields].filter((field) => {
    const isList = field.meta.kind === 'hasMany';
    if (!field.name || (isList && !state.type.cache.owner.isSent(state, field as Relationship))) return false;
    return capture.changeOf(field) ? isList || 'rebase' in field : !changedOnly || field === state.type.version;
  });
}

function read(state: RecordState, { adapterOptions }: RequestCapture['snapshot']): Promise<unknown> {
  const { type, id } = state;
  if (id) return fetchRecord(type, id, { reload: true, adapterOptions });
  return findSingular(type, { reload: true, adapterOptions: { ...singularSegments.peek(state), ...adapterOptions } });
}

async function refresh({ capture: root, captures }: PendingSave): Promise<void> {
  const isDoubtful = (capture: RequestCapture) => doubtfulFields(capture).length > 0;
  const { state } = root;
  await findInFlight(state)?.catch(noop);
  try {
    if (root.isOnServer && captures.some(isDoubtful)) await read(state, root.snapshot);
  } catch (error) {
    // Some records can be read only in a list, whose stored answer may be about to be replaced.
    await Promise.allSettled(provenances.of(state.type.cache).behind);
    if (captures.some(isDoubtful)) throw error;
  }
  for (const capture of captures) {
    // It takes in all that has been read, even beside a change of a field that it changes.
    for (const save of queueOf(capture.state).saves) if (save.capture === capture) save.trust();
    // What the server does not repeat is as good as unknown. A changed list is loaded by its link, if it has one.
    for (const field of doubtfulFields(capture)) {
      const links = capture.state.links?.[field.slot];
      if (!capture.changeOf(field) && !capture.carrying?.embedsChange(capture, field))
        (capture.withheld ??= new Set()).add(field);
      else if (links?.related) links.isStale = true;
    }
  }
}

export function readFirst(saves: PendingSave[]): Promise<unknown> | undefined {
  const waiting = saves.filter(
    ({ capture, captures }) => !capture.isDeleted && captures.some((one) => doubtfulFields(one).length),
  );
  return waiting.length ? Promise.all(waiting.map(refresh)) : undefined;
}
