import type { Members } from '../core/cache/members.ts';
import { type RecordState, stateOf } from '../core/cache/record-state.ts';
import { relatedTo } from '../core/cache/sides.ts';
import type { Model } from '../core/records/model.ts';
import { noop } from '../core/support/values.ts';
import { savesOf } from '../core/writes/queue.ts';
import { type SaveAllOptions, saveGraph } from '../save-all/save-all.ts';
import { SaveAllError, type SaveOutcome } from '../save-all/save-all-error.ts';
import { copyOf } from './copies.ts';
import type { DraftCache } from './draft-cache.ts';
import { listsOf, publishOrder, sourceFieldOf } from './sources.ts';

/** `copies`, and the new records of the store that they name, without which the server could not be told of them. */
function withNewRelatives(copies: RecordState[]): Set<RecordState> {
  const all = new Set(copies);
  for (const copy of all) {
    for (const field of copy.isDeleted ? [] : copy.type.relationships) {
      if (field.many && !copy.type.cache.owner.isSent(copy, field)) continue;
      for (const other of relatedTo(copy, field, true)) if (other.isNew) all.add(other);
    }
    for (const field of copy.isDeleted ? [] : copy.type.attributes)
      for (const other of field.namedBy?.(copy.read(field)) ?? []) if (other.isNew) all.add(other);
  }
  return all;
}

/** If the store has moved a record and not saved that, the list that the server has it in is none that the draft changed. */
function ownersOnServer(copy: RecordState): RecordState[] {
  const { source, type } = copy;
  return type.relationships.flatMap((field) => {
    if (field.many || !source || !field.isChanged(copy)) return [];
    const owners = relatedTo(source, sourceFieldOf(field), false).map((owner) => copyOf(type.cache, owner));
    return owners.filter((owner) => {
      const inverse = field.inverseOn(owner.type);
      return owner.isLoaded && !!inverse.name && inverse.many && type.cache.owner.isSent(owner, inverse);
    });
  });
}

/** An order that no request carries would otherwise stay in the draft for ever. The store shows it until its next payload. */
function handOverOrder(cache: DraftCache, members: Members): void {
  const { owner, field, edits, isReordered } = members;
  if (!isReordered || edits?.size || savesOf(owner).length || cache.owner.isSent(owner, field)) return;
  cache.writeToStore([owner], () => {
    publishOrder(members);
    members.isReordered = false;
  });
}

/** Saves the changed copies, and the new records of the store among those that the app asked to `edit`. */
export async function saveDraft(
  cache: DraftCache,
  edited: Set<RecordState>,
  options?: SaveAllOptions,
): Promise<Model[]> {
  const { states, saving } = cache.changed;
  // The store tells of no change when a list loses an unloaded member, whose removal the draft may still hold.
  const outdated = [...states].filter((copy) => listsOf(copy).some(({ unloaded }) => unloaded?.edits.size));
  if (outdated.length) cache.writeToStore(outdated, noop);
  for (const copy of edited) if (!copy.isNew) edited.delete(copy);
  const owners = [...states].flatMap(ownersOnServer);
  const copies = withNewRelatives([...states, ...saving, ...owners, ...edited]);
  const holders = [...copies].filter((copy) => copy.isLoaded);
  const outcome: SaveOutcome = holders.length
    ? await saveGraph(holders, cache.editor, options ?? {})
    : { saved: [], failed: [], skipped: [] };

  for (const { record } of cache.deletedOriginals.all) {
    const error = cache.deletedOriginals.errorFor(stateOf(record));
    if (error) outcome.failed.push({ record, error });
  }
  if (outcome.failed.length) throw new SaveAllError(outcome);
  for (const copy of [...cache.changed.states]) for (const members of listsOf(copy)) handOverOrder(cache, members);
  return outcome.saved;
}
