import type { Attribute } from '../cache/attribute.ts';
import { Capture } from '../cache/capture.ts';
import type { CapturedAttribute } from '../cache/captured-attribute.ts';
import { hasChanges } from '../cache/edits.ts';
import type { RecordState } from '../cache/record-state.ts';
import { Relationship } from '../cache/relationship.ts';
import { relatedTo } from '../cache/sides.ts';
import { hrefOf, type Identifier } from '../schema/documents.ts';
import type { FindOptions } from '../schema/options.ts';
import type { ChangedAttributes, Snapshot, SnapshotDetails } from '../schema/snapshot.ts';
import { Unreadable } from '../schema/unreadable.ts';
import { sendsHasMany } from '../serializers/sent-fields.ts';
import { checkDepth } from '../support/values.ts';
import { requestAdvisor } from './advice.ts';
import { serializerOf } from './context.ts';
import { singularSegments } from './singular.ts';
import { RecordSnapshot } from './snapshot.ts';

/** The captures that one request can reach, so that a record has one snapshot in it. */
export interface CaptureGroup {
  captures: Map<RecordState, RequestCapture>;
  isSave: boolean;
  /** The new records that earlier parts of the request create. */
  created?: Set<RecordState>;
}

/** A capture that hooks read through a snapshot. It notes what they read, since that is what the request carries. */
export class RequestCapture extends Capture implements SnapshotDetails {
  readonly snapshot: Snapshot;
  changes: ChangedAttributes;
  /** The relationships that a hook has read, which are taken to have been sent. */
  readonly sent = new Set<Relationship>();
  /** The related records that were new or deleted when a hook read them. */
  readonly unsaved = new Set<RecordState>();
  isSerialized = false;
  isUpdate = false;

  constructor(
    state: RecordState,
    options: FindOptions = {},
    readonly group: CaptureGroup = { captures: new Map(), isSave: false },
  ) {
    super(state);
    this.changes = this.changedAttributes();
    this.snapshot = new RecordSnapshot(this, options);
    group.captures.set(state, this);
  }

  get isNew(): boolean {
    return this.state.isNew;
  }

  get isCreatedEarlier(): boolean {
    return !!this.group.created?.has(this.state);
  }

  attribute(name: string): CapturedAttribute {
    return this.field(this.state.type.field(name, 'attribute') as Attribute);
  }

  relative(state: RecordState): RequestCapture {
    return this.group.captures.get(state) ?? new RequestCapture(state, {}, this.group);
  }

  /** Gives a relationship's records, and notes that the request carries them. */
  take(field: Relationship): RecordState[] | undefined {
    const { related } = this.field(field);
    this.sent.add(field);
    for (const other of related ?? []) if (other.isNew || other.isDeleted) this.unsaved.add(other);
    // Only a save has to name the records that were unloaded from a sync relationship.
    if (this.group.isSave || field.isAsync) return related;
    return related?.filter((other) => other.phase !== 'named' || other.type.byId.get(other.id!) === other);
  }

  unreadable(name: string): Unreadable | undefined {
    const { held } = this.attribute(name);
    return held instanceof Unreadable ? held : undefined;
  }

  isUnknown(name: string): boolean {
    const { state } = this;
    if (!this.group.isSave) return false;
    if (!this.isLoaded) return true;
    // No payload has ever been current for a record that the server lacks, so there is nothing to overwrite.
    if (!state.stamp) return false;
    const field = state.type.field(name);
    const captured = this.field(field);
    if (captured.isKnown) requestAdvisor?.checkSent(field, captured);
    return !captured.isKnown;
  }

  hasChanged(name: string): boolean {
    const field = this.state.type.field(name);
    return this.field(field).differs(this.state) || (field instanceof Relationship && this.embedsChange(field));
  }

  /** Whether a record that is embedded under `field`, at any depth, has changes. */
  embedsChange(field: Relationship, seen = new Set<RequestCapture>([this])): boolean {
    if (!serializerOf(this.state.type).hasSerializeRecordsOption?.(field.name)) return false;
    checkDepth(seen.size, String(field));
    return (this.field(field).related ?? relatedTo(this.state, field, true)).some((state) => {
      const child = this.relative(state);
      if (seen.has(child)) return false;
      const path = new Set(seen).add(child);
      return hasChanges(state) || state.type.relationships.some((inner) => child.embedsChange(inner, path));
    });
  }

  linkOf(name: string, relation: 'related' | 'self' = 'related'): string | null {
    const { state } = this;
    return hrefOf(state.links?.[state.type.field(name).slot]?.links?.[relation]);
  }

  identifiersOf(name: string): readonly Identifier[] | undefined {
    const links = this.state.links?.[this.state.type.field(name).slot];
    return (links?.source ?? links)?.identifiers;
  }

  segment(name: string): unknown {
    const { state } = this;
    const field = state.type.fields.get(name);
    const own =
      field instanceof Relationship
        ? (this.field(field).related ?? relatedTo(state, field, true))[0]
        : field && this.attribute(name).value;
    return own ?? singularSegments.peek(state)?.[name];
  }
}

export const snapshotOf = (state: RecordState, options?: FindOptions): Snapshot =>
  new RequestCapture(state, options).snapshot;

/** Whether a save of the record would send this `hasMany`. */
export const sendsList = (capture: RequestCapture, field: Relationship): boolean =>
  sendsHasMany(serializerOf(capture.state.type), capture.snapshot, field.meta);
