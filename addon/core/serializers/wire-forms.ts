// What a payload said of a related record besides its type and id, so that a save can say the same.
import type { Identifier } from '../schema/documents.ts';
import type { Store } from '../schema/public-types.ts';
import { schemaOf } from '../schema/services.ts';
import { detailsOf, type Snapshot } from '../schema/snapshot.ts';
import { entryOf } from '../support/values.ts';

/** It is not enumerable, so an app that compares what `normalize` gives sees a plain identifier. */
export const withWire = (identifier: Identifier | null, wire: Identifier['wire']): Identifier | null =>
  identifier && Object.defineProperty(identifier, 'wire', { value: wire, configurable: true });

/** Gives a function that finds the identifier which a member of the relationship came with, if it was annotated. */
export function givenIdentifiers(
  store: Store,
  snapshot: Snapshot,
  name: string,
): (member: Pick<Snapshot, 'id' | 'modelName'>) => Identifier | undefined {
  const byId = new Map<string | null, Identifier[]>();
  for (const given of detailsOf(snapshot)?.identifiersOf?.(name) ?? [])
    entryOf(byId, `${given.id}`, () => []).push(given);
  // The record may have turned out to be of a subclass.
  return ({ id, modelName }) =>
    byId
      .get(id)
      ?.find(({ type }) => type === modelName || schemaOf(store).find(modelName)?.isA(schemaOf(store).find(type)));
}
