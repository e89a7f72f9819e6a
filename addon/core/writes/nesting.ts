import type { Relationship } from '../cache/relationship.ts';
import type { Stamp } from '../cache/timeline.ts';
import type { Resource } from '../schema/documents.ts';
import type { SentRecord } from './embedded-children.ts';
import type { RequestCapture } from '../requests/request-capture.ts';

/** What a save asks about the records that it nests. Every member is absent until the `nested` folder is imported. */
export const nesting: {
  /** The records that the save will nest under a relationship. */
  capture?(owner: RequestCapture, field: Relationship): RequestCapture[];
  /** The save has succeeded. Gives the records to commit with `owner`. `resources` has the answer's, by `type:id`. */
  accepted?(owner: SentRecord, resources: Map<string, Resource>, stamp: Stamp): SentRecord[];
  /** The save has failed, and `owner` has all of its errors. */
  refused?(owner: RequestCapture): void;
} = {};
