import { recordChanged } from '../cache/changes.ts';
import type { Commit } from '../cache/field.ts';
import { admit } from '../cache/identity.ts';
import type { RecordState } from '../cache/record-state.ts';
import type { Stamp } from '../cache/timeline.ts';
import { withVersion } from '../cache/write.ts';
import type { Resource } from '../schema/documents.ts';
import { type SentRecord, withEmbedded } from './embedded-children.ts';
import { savesOf } from './save-queue.ts';

/**
 * Once a save has succeeded, what it sent is what the server has. Returns the records that had been unloaded, and that it
 * had to load again. Call it inside a batch.
 */
export function commit(root: SentRecord, included: Resource[], answerStamp: Stamp): RecordState[] {
  const { age, time, since } = answerStamp;
  const stamp = { age, time, since, isSent: true };
  const { group } = root.capture;
  const all = withEmbedded(root, included, stamp);
  const absent = all.map(({ state }) => state).filter((state) => !state.isLoaded);

  const commits = all.map(({ capture, state, resource, children }) => {
    const saved: Commit = {
      state,
      stamp: withVersion(stamp, state, resource?.attributes),
      laterSaves: (of) => savesOf(of).filter((other) => other.group !== group),
      carried: (other) => !capture.unsaved.has(other) || !!children?.has(other),
    };
    return { capture, saved };
  });
  // All are on the server before any relationship names one.
  for (const { capture, saved } of commits) {
    const { state } = saved;
    if (state.phase !== 'saved') admit(state, 'saved');
    state.stamp = stamp;
    state.type.attributes.forEach((field) => capture.field(field).commit(saved));
    recordChanged(state);
  }
  for (const { capture, saved } of commits) for (const field of capture.sent) capture.field(field).commit(saved);
  return absent;
}
