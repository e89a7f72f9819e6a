// A fragment's relationships. A tree holds identifiers, which mean the same in any cache.
import { identifierOf, peekByLid } from '../core/cache/identifiers.ts';
import { revert, show } from '../core/cache/local-edges.ts';
import type { RecordState } from '../core/cache/record-state.ts';
import type { RecordType } from '../core/cache/record-type.ts';
import type { Relationship } from '../core/cache/relationship.ts';
import { relatedTo } from '../core/cache/sides.ts';
import { watchAbsences } from '../core/cache/unloaded-relatives.ts';
import { Attachment } from '../core/support/attachment.ts';
import { entryOf, sameOrder, toArray, toId } from '../core/support/values.ts';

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

/** A record that the app has given a fragment. No fragment need be showing it by the time that it is deleted. */
interface Choice {
  isDeleted?: boolean;
}

const choiceOf = new WeakMap<Link, Choice>();

/** A type's, by `type:id`. */
const choices = new Attachment((type: RecordType) => {
  const byName = new Map<string, Choice>();
  const watcher = {
    byName,
    delete(name: string) {
      if (byName.has(name)) byName.get(name)!.isDeleted = true;
      byName.delete(name);
    },
  };
  watchAbsences(type, watcher);
  return watcher;
});

/** A record with no id yet gives an identifier that will learn it. */
function linkTo(state: RecordState): Link {
  const { type, id } = state;
  if (!id) return identifierOf(state);
  const link = { type: type.name, id };
  const { byName } = choices.of(type.source ?? type);
  choiceOf.set(
    link,
    entryOf(byName, String(state), () => ({})),
  );
  return link;
}

/** The links, less those whose record has been deleted since the app chose it. */
export const intact = (links: Links): Link[] => toArray(links).filter((link) => !choiceOf.get(link)?.isDeleted);

/** What the app sees of a relationship. */
export function linksIn(state: RecordState, field: Relationship): Links {
  const links = relatedTo(state, field, true).map(linkTo);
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
    const known = intact(saved).filter(({ id }) => id != null);
    field.receive(
      state,
      { data: (field.many ? known : (known[0] ?? null)) as never },
      field.type.cache.timeline.stamp(),
    );
  }
  // A record that was saved with no id is still related, here.
  const wanted = edit === undefined && toArray(saved).some(({ id }) => id == null) ? saved : edit;
  if (wanted === undefined) return revert(state, field);
  const related = intact(wanted).flatMap(
    (link) => peekLinked(field, link) ?? (link.id == null ? [] : field.typeNamed(link.type).stateFor(link.id)),
  );
  show(state, field, related);
}
