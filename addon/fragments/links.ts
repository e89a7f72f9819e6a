// A fragment's relationships. A tree holds identifiers, which mean the same in any cache.
import { identifierOf, peekByLid } from '../core/cache/identifiers.ts';
import { revert, show } from '../core/cache/local-edges.ts';
import type { RecordState } from '../core/cache/record-state.ts';
import type { Relationship } from '../core/cache/relationship.ts';
import { relatedTo } from '../core/cache/sides.ts';
import { sameOrder, toArray, toId } from '../core/support/values.ts';

export interface Link {
  type: string;
  id: string | null;
  lid?: string;
}

export type Links = Link | Link[] | null | undefined;

/** The saved links of which a record has been unloaded. A payload that repeats one is news, as it is for a record. */
export const cutLinks = new WeakSet<object>();

const nameOf = ({ type, id, lid }: Link) => (id == null ? lid : `${type}:${id}`);

export const sameLinks = (a: Links, b: Links): boolean =>
  a && b ? sameOrder(toArray(a).map(nameOf), toArray(b).map(nameOf)) : a === b;

/** What the app sees of a relationship. A record with no id yet gives an identifier that will learn it. */
export function linksIn(state: RecordState, field: Relationship): Links {
  const links = relatedTo(state, field, true).map((other) =>
    other.id ? { type: other.type.name, id: other.id } : identifierOf(other),
  );
  return field.many ? links : (links[0] ?? null);
}

/** The state that a link names, if the cache has it. */
export function peekLinked(field: Relationship, { type, id, lid }: Link): RecordState | undefined {
  const related = field.typeNamed(type);
  return id == null ? peekByLid(related, lid!) : related.byId.get(toId(id)!);
}

/** Brings a state's edges in line with its node. Call it inside a batch. */
export function showLinks(state: RecordState, field: Relationship, saved: Links, edit: Links): void {
  if (saved !== undefined) {
    const known = toArray(saved).filter(({ id }) => id != null);
    field.receive(
      state,
      { data: (field.many ? known : (known[0] ?? null)) as never },
      field.type.cache.timeline.stamp(),
    );
  }
  // A record that was saved with no id is still related, here.
  const wanted = edit === undefined && toArray(saved).some(({ id }) => id == null) ? saved : edit;
  if (wanted === undefined) return revert(state, field);
  const related = toArray(wanted).flatMap(
    (link) => peekLinked(field, link) ?? (link.id == null ? [] : field.typeNamed(link.type).stateFor(link.id)),
  );
  show(state, field, related);
}
