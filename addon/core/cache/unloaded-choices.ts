// A sync relationship cannot show a record that the app has given it and then unloaded, though a save still names that.
// A record's goes on looking empty, as on Ember Data. A draft's and a fragment's show it again once it has loaded.
import { Attachment } from '../support/attachment.ts';
import { entryOf } from '../support/values.ts';
import { localEditOf, setEdge } from './graph.ts';
import type { RecordState } from './record-state.ts';
import type { RecordType } from './record-type.ts';
import type { Relationship } from './relationship.ts';
import { peekMembers } from './sides.ts';

type Choice = [owner: WeakRef<RecordState>, field: Relationship];

function restore([reference, field]: Choice, state: RecordState): void {
  const owner = reference.deref();
  if (!owner?.isLoaded || !localEditOf(owner, field, state)) return;
  const members = field.many && peekMembers(owner, field);
  const isEditedHere = !!members && members.isEditedHere;
  setEdge(owner, field, state, true, true);
  if (members) members.isEditedHere = isEditedHere;
}

/** By the id of such a record: the relationships that were given it. */
export const unloadedChoices = /* @__PURE__ */ new Attachment((type: RecordType) => {
  const byId = new Map<string | null, Choice[]>();
  type.observers.push({
    added(state) {
      const choices = byId.get(state.id) ?? [];
      byId.delete(state.id);
      for (const choice of choices) restore(choice, state);
    },
  });
  return byId;
});

/** Has a relationship show the record with that id when it loads again, if its edit still names it then. */
export function showOnceLoaded(owner: RecordState, field: Relationship, type: RecordType, id: string | null): void {
  entryOf(unloadedChoices.of(type), id, () => []).push([new WeakRef(owner), field]);
}
