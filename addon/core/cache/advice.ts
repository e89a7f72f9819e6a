// The cache's warnings. They are enabled in development only, so a production build drops them.
import type { Resource } from '../schema/documents.ts';
import { checkPointsBack } from '../schema/inverses.ts';
import { squash } from '../support/strings.ts';
import { warn, warnOnce } from '../support/warn.ts';
import type { RecordType } from './record-type.ts';
import type { Relationship } from './relationship.ts';

const advice = {
  checkKeys(type: RecordType, { attributes, relationships }: Resource): void {
    for (const given of [attributes, relationships]) {
      for (const key in given) {
        if (type.fields.has(key)) continue;
        warnOnce(type, key, () => {
          const name = [...type.fields.keys()].find((field) => squash(field) === squash(key));
          return (
            name &&
            `A '${type.name}' was pushed with '${key}', but its field is '${name}'. Use store.pushPayload() or store.normalize(), which call keyForAttribute.`
          );
        });
      }
    }
  },

  warnOfMissingModel(field: Relationship, name: string): void {
    warnOnce(
      field,
      name,
      () => `${field} holds a '${name}', for which there is no model. The app cannot see it, and a save keeps it.`,
    );
  },

  checkInverse(field: Relationship, inverse: Relationship): void {
    const { type, meta } = field;
    try {
      checkPointsBack(type.cache.schema, { owner: type.schema, meta }, inverse.type.schema);
    } catch (problem) {
      warn(`${(problem as Error).message} Until then, ${field} has no inverse.`);
    }
    if (field !== inverse || field.many || field.meta.options.inverse !== undefined) return;
    warn(
      `${field} is taken for its own inverse, so setting it on one record sets it on the other too. Give it { inverse: null }, or { inverse: '${field.name}' } if that is meant.`,
    );
  },
};

export let cacheAdvisor: typeof advice | undefined;

export function enableCacheAdvice(): void {
  cacheAdvisor = advice;
}
