import { sideChanged } from '../cache/changes.ts';
import type { RelationshipLinks } from '../cache/links.ts';
import type { RecordType } from '../cache/record-type.ts';
import { relatedTo } from '../cache/sides.ts';

/** A `belongsTo`'s link may be the URL of the record that it gave. It cannot tell of one that has taken that one's place. */
function isOutgrown({ state, field, identifiers }: RelationshipLinks): boolean {
  const given = identifiers?.[0];
  return !field.many && !!given?.wire?.href && given.id !== relatedTo(state, field, false)[0]?.id;
}

/** Has the async relationships of `types`, and those to them, load again if they have a link or have failed. */
export function invalidateRelationships(types: RecordType[]): void {
  const cache = types[0]?.cache;
  if (!cache) return;
  const { age } = cache.timeline.stamp();
  const isAmong = (type: RecordType | undefined) => types.some((other) => type?.isA(other) || other.isA(type));
  cache.batch(() => {
    for (const owner of cache.types.values()) {
      for (const field of owner.relationships) {
        if (!field.isAsync || !(types.includes(owner) || isAmong(cache.find(field.meta.type)))) continue;
        for (const state of owner.loaded.values()) {
          const links = state.links?.[field.slot];
          if (links?.related && !isOutgrown(links)) {
            links.isStale = true;
            links.invalidatedAt = age;
            sideChanged(state, field);
          } else links?.observer?.changed();
        }
      }
    }
  });
}
