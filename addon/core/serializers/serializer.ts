import type { Document, RequestType, Resource } from '../schema/documents.ts';
import type { RelationshipMeta } from '../schema/metas.ts';
import type { ModelClass, Store } from '../schema/public-types.ts';
import type { SerializeOptions, Snapshot } from '../schema/snapshot.ts';
import { StoreMember } from '../schema/store-member.ts';
import { Problem } from '../support/problem.ts';
import type { Hash } from '../support/values.ts';

/** Marks a primary resource that a payload gave as one of a list. */
export const PICKED_FROM_LIST = Symbol();

/** Marks the empty list that stands for a payload with no list in it. */
export const UNLISTED = Symbol();

export type ResponseArguments = [
  store: Store,
  type: ModelClass,
  payload: unknown,
  id: string | null,
  requestType: RequestType,
];

/** A serializer has this once Rails's nested attributes have been imported. Few apps need them. */
export const NESTING = Symbol();

export interface Nesting {
  /** Writes a relationship as nested attributes, and tells whether that is all there is to write of it. */
  write(serializer: Serializer, snapshot: Snapshot, json: Hash, meta: RelationshipMeta): boolean;
  /** The records that a save may nest under a relationship. */
  childrenOf(snapshot: Snapshot, name: string): Snapshot[];
  /** Whether a nested list's ids must be sent too. */
  sendsIds(snapshot: Snapshot, name: string): boolean;
}

export interface Serializer {
  /** @internal */
  [NESTING]?: Nesting;
  /** Whether an update sends only what changed, by PATCH. */
  changedOnly?: boolean;
  /** Whether an update writes the fields that the server never gave and the app never set, as if they were empty. */
  sendUnknown?: boolean;
  serializeIntoHash?(hash: Hash, type: ModelClass, snapshot: Snapshot, options?: SerializeOptions): void;
  extractErrors?(store: Store, type: ModelClass, error: object, id: string | null): Record<string, string | string[]>;
  /** `modelName` is there if the caller of `store.pushPayload` gave one. */
  pushPayload?(store: Store, payload: object, modelName?: string): void;
  /** Whether a relationship's records are written inside their owner. */
  hasSerializeRecordsOption?(name: string): boolean;
}

/** The base of every serializer. A subclass needs only `normalizeResponse` and `serialize`. */
export class Serializer extends StoreMember {
  normalizeResponse(...[, type]: ResponseArguments): Document {
    throw new Problem(`The serializer for '${type.modelName}' has no normalizeResponse()`);
  }

  serialize(snapshot: Snapshot, _options?: SerializeOptions): Hash {
    throw new Problem(`The serializer for '${snapshot.modelName}' has no serialize()`);
  }

  normalize(_type: ModelClass, hash: Hash, _payloadKey?: string): Document<Resource | null> {
    return hash;
  }
}
