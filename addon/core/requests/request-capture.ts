import type { Attribute } from '../cache/attribute.ts';
import type { Editor } from '../cache/editor.ts';
import { refusedDeletions } from '../cache/edits.ts';
import type { Field } from '../cache/field.ts';
import type { RelationshipLinks } from '../cache/links.ts';
import type { RecordState } from '../cache/record-state.ts';
import { Relationship } from '../cache/relationship.ts';
import { hasLostId } from '../cache/reused-ids.ts';
import { hrefOf, type Identifier } from '../schema/documents.ts';
import type { FindOptions } from '../schema/options.ts';
import type { Snapshot, SnapshotDetails } from '../schema/snapshot.ts';
import { Unreadable } from '../schema/unreadable.ts';
import { sendsIds } from '../serializers/sent-fields.ts';
import { toArray } from '../support/values.ts';
import { requestAdvisor } from './advice.ts';
import { Capture } from './capture.ts';
import type { Carrying } from './carrying.ts';
import { serializerOf } from './context.ts';
import type { Side } from './side.ts';
import { singularSegments } from './singular.ts';
import { RecordSnapshot } from './snapshot.ts';

/** The captures that one request can reach, so that a record has one snapshot in it. */
export interface CaptureGroup {
  editor: Editor;
  /** By the store's states. */
  captures: Map<RecordState, RequestCapture>;
  /** For a save: the age at which it was asked for. */
  age?: number;
  /** For a save that has left: the cache's `serial` at that time. */
  serial?: number;
  /** The new records that earlier parts of the request create. */
  created?: Set<RecordState>;
  /** The records that its graph is about to delete, each with whether the server may refuse that and take the rest. */
  toBeDeleted?: Map<RecordState, boolean>;
}

/** A record as hooks see it through a snapshot. It notes what they read, since that is what the request carries. */
export class RequestCapture extends Capture implements SnapshotDetails {
  /** On the prototype, once a serializer that can embed records has been imported. */
  declare carrying?: Carrying;
  readonly snapshot: Snapshot;
  /** The relationships that a hook has read, each with the records that it was shown. */
  readonly sent = new Map<Relationship, Set<RecordState>>();
  /** Those of the records that were new, so that a payload could not name them. */
  readonly unnamed = new Set<RecordState>();
  /** These keep the moves that its request may undo as edits. A payload that came while it was out has told nothing. */
  readonly crossed: (() => void)[] = [];
  isSerialized = false;
  isUpdate = false;

  constructor(
    holder: RecordState,
    options: FindOptions = {},
    readonly group: CaptureGroup = { editor: holder.type.cache.editor, captures: new Map() },
  ) {
    super(holder, group.editor, group.age);
    this.snapshot = new RecordSnapshot(this, options);
    group.captures.set(this.state, this);
  }

  get isCreatedEarlier(): boolean {
    return !!this.group.created?.has(this.state);
  }

  /** Whether the server is known not to have the record any more. */
  get isGone(): boolean {
    return this.state.isDeletionSaved || hasLostId(this.state, this.group.age!);
  }

  /** Whether the server has refused to delete the record. A copy may only follow the store's deletion. */
  get isRefused(): boolean {
    return refusedDeletions.has(this.holder) || (this.state.isDeleted && refusedDeletions.has(this.state));
  }

  /** To leave a deleted record out of a save would cut the relationship, even if the server keeps the record. */
  namesDeleted(other: RecordState, isSaved: boolean): boolean {
    const { age, toBeDeleted } = this.group;
    return !!age && (toBeDeleted?.has(other) ? isSaved && toBeDeleted.get(other)! : this.relative(other).isRefused);
  }

  relative(state: RecordState): RequestCapture {
    return captureIn(this.group, state);
  }

  /** A save takes every relationship as it is at the call. */
  collectSides(): void {
    for (const field of this.state.type.relationships) this.side(field);
  }

  /** Gives a relationship's records, and notes that the request carries them. */
  take(field: Relationship): RecordState[] | undefined {
    const side = this.side(field);
    if (!side.base.isShown && !side.change && !side.base.isSentInPart) return undefined;
    const related = [...side.related].filter((other) => this.#isShown(side, other));
    this.sent.set(field, new Set(related));
    for (const other of related) {
      const inverse = field.inverseOn(other.type);
      if (lacksStamp(this.editor.holderOf(other))) this.unnamed.add(other);
      else if (this.group.age && !inverse.many) noteSentIn(this.state, other, inverse);
    }
    return related;
  }

  /** Whether an update may send a field: the server or the app has given all of its value. */
  isKnown(field: Field): boolean {
    if (this.withheld?.has(field)) return false;
    if (!(field instanceof Relationship))
      return (
        this.held(field as Attribute) !== undefined || !!this.changeOf(field) || this.sendsDefault(field as Attribute)
      );
    const { isWhole, change, base } = this.side(field);
    return !!(isWhole || change?.isEditedHere || base.isSentInPart);
  }

  unreadable(name: string): Unreadable | undefined {
    const held = this.held(this.state.type.field(name, 'attribute') as Attribute);
    return held instanceof Unreadable ? held : undefined;
  }

  isUnknown(name: string): boolean {
    if (!this.group.age) return false;
    if (!this.isLoaded) return true;
    // There is nothing to overwrite on a record that the server lacks.
    if (!this.isOnServer) return false;

    const field = this.state.type.field(name);
    const isKnown = this.isKnown(field);
    if (isKnown) requestAdvisor?.checkSent(this, field);
    return !isKnown;
  }

  hasChanged(name: string): boolean {
    const { type } = this.state;
    const field = type.field(name);
    // A lock can only work if it is sent.
    if (field === type.version) return this.isKnown(field);
    return this.differs(field) || !!this.carrying?.embedsChange(this, field);
  }

  linkOf(name: string, relation: 'related' | 'self' = 'related'): string | null {
    return hrefOf(this.#linksOf(name)?.links?.[relation]);
  }

  identifiersOf(name: string): readonly Identifier[] | undefined {
    return this.#linksOf(name)?.identifiers;
  }

  segment(name: string): unknown {
    const field = this.state.type.fields.get(name);
    const own =
      field instanceof Relationship
        ? [...this.side(field).related][0]?.id
        : field && this.value(field as Attribute, this);
    return own ?? singularSegments.peek(this.holder)?.[name];
  }

  #linksOf(name: string): RelationshipLinks | undefined {
    return this.state.links?.[this.state.type.field(name).slot];
  }

  #isShown(side: Side, other: RecordState): boolean {
    const holder = this.editor.holderOf(other);
    const { age, captures } = this.group;
    // To delete a record after the call is no part of the save that carries it.
    if (this.editor.isDeleted(holder) && (captures.get(other)?.isDeleted ?? true))
      return this.namesDeleted(other, side.saved.has(other));
    // Only a save has to name the records that were unloaded from a sync relationship.
    return !!age || side.field.isAsync || holder.phase !== 'named' || other.type.byId.get(other.id!) === other;
  }
}

function captureIn(group: CaptureGroup, state: RecordState): RequestCapture {
  const known = group.captures.get(state);
  if (known) return known;
  return new RequestCapture(group.editor.holderOf(state), {}, group);
}

/** A move has two owners, so older ones are forgotten. */
function noteSentIn(owner: RecordState, member: RecordState, side: Relationship): void {
  const owners = (side.lastSentIn ??= new WeakMap<RecordState, RecordState[]>());
  owners.set(member, [...new Set([owner, ...toArray(owners.get(member))])].slice(0, 2));
}

const lacksStamp = ({ isLoaded, stamp }: RecordState): boolean => isLoaded && !stamp;

export const snapshotOf = (holder: RecordState, options?: FindOptions): Snapshot =>
  new RequestCapture(holder, options).snapshot;

/** Whether all of a relationship's records are written inside their owner. */
export const isEmbedded = (field: Relationship): boolean =>
  !!field.name && !!serializerOf(field.type).hasSerializeRecordsOption?.(field.name);

/** Whether a save of the record would send this `hasMany`. */
export const sendsList = (capture: RequestCapture, field: Relationship): boolean =>
  (capture.carrying?.sendsHasMany ?? sendsIds)(serializerOf(capture.state.type), capture.snapshot, field.meta);
