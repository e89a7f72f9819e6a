// A sync relationship cannot show a record that has been unloaded, but the server still has it, and a save must say so.
// Such a record is kept as a bare state: a type and an id, outside the graph and the identity map.
import { Attachment } from '../support/attachment.ts';
import { WeakCollection } from '../support/weak-collection.ts';
import { recordChanged, sideChanged } from './changes.ts';
import { sever, writeSide, writeTarget } from './graph.ts';
import type { Members } from './members.ts';
import { keepsEdits } from './pending-saves.ts';
import { RecordState } from './record-state.ts';
import type { RecordType } from './record-type.ts';
import type { Relationship } from './relationship.ts';
import { isKnown, neighbours, peekMembers, PRESUMED_EMPTY } from './sides.ts';
import { type Unloaded, unloadedTargets } from './unloaded-targets.ts';

/** The relationships that lack records of a type of the store, a draft's too. */
const sidesByType = new Attachment<RecordType, WeakCollection<Unloaded>>(() => new WeakCollection());

/** The unloaded part of a `hasMany`, by each member's `type:id`. */
export class UnloadedMembers implements Unloaded {
  /** Those that the server has. */
  readonly saved = new Map<string, RecordState>();
  /** Those that the app had added (true) or removed (false). */
  readonly edits = new Map<string, [RecordState, boolean]>();
  readonly #types = new Set<RecordType>();
  /** The place of each id in the list, when the first member was unloaded. */
  readonly #indexes: Map<string | null, number>;

  constructor(private readonly members: Members) {
    this.#indexes = new Map(members.visible().map(({ id }, index) => [id, index]));
  }

  setSaved(member: RecordState): void {
    this.saved.set(String(member), this.#bare(member));
  }

  setLocal(member: RecordState, isPresent: boolean): void {
    this.edits.set(String(member), [this.#bare(member), isPresent]);
  }

  delete(name: string): void {
    this.saved.delete(name);
    const { owner } = this.members;
    if (this.edits.delete(name)) owner.type.cache.batch(() => recordChanged(owner));
  }

  /** The edits, less the additions of those that have loaded again with an owner of their own, as the app now sees them. */
  currentEdits(): [RecordState, boolean][] {
    for (const [name, [{ type, id }, isPresent]] of this.edits) {
      const loaded = type.peek(id!);
      const inverse = this.members.field.inverseOn(type);
      if (isPresent && loaded && !inverse.many && neighbours(loaded, inverse).length) this.edits.delete(name);
    }
    return [...this.edits.values()];
  }

  /** `related`, with each unloaded member after those that used to stand before it. `local` counts the app's edits in. */
  insertInto(related: RecordState[], local: boolean): RecordState[] {
    const missing = new Map(this.saved);
    for (const [name, [member, isPresent]] of local ? this.edits : []) {
      if (isPresent) missing.set(name, member);
      else missing.delete(name);
    }
    for (const member of related) missing.delete(String(member));

    const indexes = this.#indexes;
    const indexOf = ({ id }: RecordState) => indexes.get(id) ?? indexes.size;
    const all = [...related];
    for (const member of [...missing.values()].sort((a, b) => indexOf(a) - indexOf(b))) {
      if (this.#hasMoved(member)) continue;
      all.splice(all.findLastIndex(({ id }) => indexes.get(id)! < indexOf(member)) + 1, 0, member);
    }
    return all;
  }

  /** One that has loaded again, and names its owner itself, is in the graph if it still belongs here. */
  #hasMoved({ type, id }: RecordState): boolean {
    const loaded = type.peek(id!);
    const inverse = this.members.field.inverseOn(type);
    return !!loaded && !!inverse.name && isKnown(loaded, inverse, true);
  }

  #bare({ type, id }: RecordState): RecordState {
    if (!this.#types.has(type)) watchAbsences(type, this);
    this.#types.add(type);
    return new RecordState(type, id);
  }
}

export const unloadedOf = (members: Members): UnloadedMembers => (members.unloaded ??= new UnloadedMembers(members));

/** Takes a record that is being unloaded out of a sync relationship of `owner`. Call it inside a batch. */
export function severUnloaded(owner: RecordState, field: Relationship, state: RecordState): void {
  const members = field.many && peekMembers(owner, field);
  const unloaded = members && unloadedOf(members);
  const isSaved = members && members.saved.has(state);
  const inverse = field.inverseOn(state.type);
  let edit = members ? members.edits?.get(state) : undefined;
  if (members && edit !== undefined && !inverse.many) {
    // No request would carry a copy's, so its draft could never be saved whole.
    const isOwnersEdit = (members.isEditedHere && !owner.source) || owner.type.cache.owner.isSent(owner, field);
    // The record's own edit goes with it. So does half a move, which would leave it with no owner.
    if (!isOwnersEdit || (!edit && state.read(inverse))) edit = undefined;
  }
  const wasChosen = !field.many && owner.edits?.get(field) === state;
  if (wasChosen) {
    // Whoever hears of this must not take it for the app's choice of none.
    writeTarget(owner, field, PRESUMED_EMPTY, true);
    writeSide(state, inverse, owner, false, true);
  }
  sever(state, inverse, owner);
  if (unloaded) {
    if (isSaved) unloaded.setSaved(state);
    if (edit !== undefined && (edit !== isSaved || keepsEdits(owner, field) || owner.source))
      unloaded.setLocal(state, edit);
  }
  // If neither can be shown, the app's choice would pass for what the server has.
  if (owner.edits?.get(field) === PRESUMED_EMPTY && owner.saved[field.slot] === PRESUMED_EMPTY)
    owner.saved[field.slot] = undefined;
  if (!wasChosen) return;

  const targets = unloadedTargets.of(owner);
  const target = {
    state: new RecordState(state.type, state.id),
    delete(name: string) {
      const isChosen = targets.get(field) === target && owner.edits?.get(field) === PRESUMED_EMPTY;
      if (!isChosen || name !== String(target.state)) return;
      owner.edit(field, null);
      owner.type.cache.batch(() => sideChanged(owner, field));
    },
  };
  targets.set(field, target);
  watchAbsences(state.type, target);
}

/** Has `side` hear of each id that the server no longer has, as long as someone holds it. */
export function watchAbsences(type: RecordType, side: Unloaded): void {
  sidesByType.of(type.source ?? type).add(side);
}

export function forgetUnloadedMember(type: RecordType, id: string): void {
  sidesByType.peek(type)?.forEach((side) => side.delete(`${type.name}:${id}`));
}
