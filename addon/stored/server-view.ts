import type { Attribute } from '../core/cache/attribute.ts';
import type { Cache } from '../core/cache/cache.ts';
import type { RecordState } from '../core/cache/record-state.ts';
import type { Relationship } from '../core/cache/relationship.ts';
import type { SavedSide } from '../core/cache/saved-side.ts';
import { Attachment } from '../core/support/attachment.ts';

/** Tells the server's state where an outbox shows waiting changes in its place. */
export interface ServerView {
  /** The server's value of an attribute. */
  valueOf(state: RecordState, field: Attribute): unknown;
  sideOf(state: RecordState, field: Relationship): SavedSide;
}

/** On the store's cache, while there are such changes. */
export const serverViews = new Attachment<Cache, ServerView | undefined>(() => undefined);
