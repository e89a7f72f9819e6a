// Where embedded and nested records join in. An app that only speaks JSON:API pays nothing for them.
import type { Field } from '../cache/field.ts';
import type { RecordState } from '../cache/record-state.ts';
import type { Relationship } from '../cache/relationship.ts';
import type { Stamp } from '../cache/timeline.ts';
import type { Document, Resource } from '../schema/documents.ts';
import type { RelationshipMeta } from '../schema/metas.ts';
import type { Snapshot } from '../schema/snapshot.ts';
import type { Serializer } from '../serializers/serializer.ts';
import type { RecordErrors } from './record-errors.ts';
import type { RequestCapture } from './request-capture.ts';

/** One record of a save that has succeeded. */
export interface SentRecord {
  capture: RequestCapture;
  /** The state that stands for it now. */
  state: RecordState;
  /** What the answer says of it. */
  resource?: Resource;
  /** For an embedded record that names another owner than the one it was sent in: that `belongsTo`. */
  overruled?: Relationship;
  /** The records that it carried, and that the server has. */
  children?: Set<RecordState>;
  /** The relationships in which it carried new records whose ids the answer does not tell. */
  unlisted?: Relationship[];
}

/** A save, with the records that it was to carry when it was asked for. */
interface Family {
  captures: RequestCapture[];
}

/** What a save does for the records that it carries inside its own. `carried/` has each of these. */
export interface Carrying {
  withChildren(root: RequestCapture): RequestCapture[];
  refreshJoined(save: Family): void;
  takeTurnsOfJoined(this: void, saves: Family[]): Promise<unknown> | undefined;
  embedsChange(owner: RequestCapture, field: Field): boolean;
  childrenUnder(owner: RequestCapture, field: Relationship): RequestCapture[];
  withSentChildren(root: SentRecord, included: Resource[], stamp: Stamp): SentRecord[];
  commitChildren(owner: RequestCapture, answer: Document, stamp: Stamp): void;
  awaitChildren(owner: RequestCapture, state: RecordState, field: Relationship, hasThem: boolean): void;
  awaitUnlisted(owner: SentRecord): void;
  watchFormerOwners(owner: RequestCapture, field: Relationship): () => void;
  sendsHasMany: (serializer: Serializer, snapshot: Snapshot, meta: RelationshipMeta) => boolean;
  passErrorsOn(owner: RequestCapture, errors: RecordErrors): void;
}
