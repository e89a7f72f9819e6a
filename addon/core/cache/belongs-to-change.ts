// A `belongsTo`'s edit as data, and back. Call what changes a state inside a batch.
import type { RelationshipChange } from './change.ts';
import type { Commit } from './field.ts';
import { show } from './local-edges.ts';
import { hasPendingSave } from './pending-saves.ts';
import type { RecordState } from './record-state.ts';
import type { Relationship } from './relationship.ts';
import { setSavedTarget } from './server-edges.ts';
import { settleEdit } from './settle-edits.ts';
import { canHold, PRESUMED_EMPTY, relatedTo, type Target } from './sides.ts';
import { successorsOf } from './state-lookup.ts';
import { severUnloaded } from './unloaded-relatives.ts';
import { unloadedTargets } from './unloaded-targets.ts';

export function collectTarget(state: RecordState, field: Relationship): RelationshipChange | undefined {
  let target = state.edits?.get(field) as Target;
  if (target === PRESUMED_EMPTY) target = unloadedTargets.peek(state)?.get(field)?.state;
  if (target === undefined) return undefined;
  const removed = relatedTo(state, field, false).filter((other) => other !== target);
  return { added: target ? [target] : [], removed };
}

export function applyTarget(state: RecordState, field: Relationship, { added }: RelationshipChange): void {
  const related = successorsOf(added);
  const isUnloaded = related[0] && !canHold(state, field, related[0]);
  show(state, field, related);
  if (isUnloaded) severUnloaded(state, field, related[0]!);
  // An earlier save may change the server's value first, so even an edit that matches it must stay.
  if (hasPendingSave(state)) state.edit(field, state.read(field));
}

export function commitTarget(state: RecordState, field: Relationship, { added }: RelationshipChange, commit: Commit) {
  const { stamp } = commit;
  const before = relatedTo(state, field, false);
  const [sent] = successorsOf(added, stamp);
  const target = sent && canHold(state, field, sent) ? sent : undefined;
  const { timeline } = state.type.cache;
  timeline.claim(state, field, stamp);
  if (timeline.allows(state, field, stamp)) setSavedTarget(state, field, target, stamp);
  if (sent && !target && state.saved[field.slot] === null) state.saved[field.slot] = PRESUMED_EMPTY;
  // A record that cannot be shown looks like none, but an edit to none is not what was sent.
  if (!sent || target || state.read(field) !== null) settleEdit(state, field, [...before, target], commit);
  const links = state.links?.[field.slot];
  if (links) links.isStale = false;
}
