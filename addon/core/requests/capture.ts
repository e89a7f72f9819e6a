import type { Attribute } from '../cache/attribute.ts';
import {
  type AttributeChange,
  type Change,
  type FieldChange,
  isRelationshipChange,
  type RelationshipChange,
} from '../cache/change.ts';
import { isInDoubt } from '../cache/doubts.ts';
import type { Editor } from '../cache/editor.ts';
import type { Field } from '../cache/field.ts';
import { isChangedInPlace, originalOf } from '../cache/in-place.ts';
import type { RecordState } from '../cache/record-state.ts';
import { Relationship } from '../cache/relationship.ts';
import { type SavedSide, savedSideSince } from '../cache/saved-side.ts';
import { peekMembers } from '../cache/sides.ts';
import type { ChangedAttributes, SnapshotDetails } from '../schema/snapshot.ts';
import { same } from '../support/values.ts';
import { Side } from './side.ts';

/** What a change held when it was collected. The app may have changed its object in place since. */
const contentOf = ({ to, content }: AttributeChange): unknown => (content && !same(to, content, true) ? content : to);

/**
 * A record at one moment: what the server had, and the app's change over that. It takes the attributes at once, and each
 * relationship when that is first asked for. Its methods take the store's fields, and give the store's states.
 */
export class Capture {
  /** The store's state, which a request is about. */
  state: RecordState;
  /** The holder's edits, in its own cache's terms. */
  readonly own: Change;
  readonly isLoaded: boolean;
  readonly isDeleted: boolean;
  /** The unchanged fields whose values are too old to send. */
  declare withheld?: Set<Field>;

  // These are by slot.
  #saved: unknown[];
  /** The defaults that were shown for unknown values. */
  readonly #defaults: AttributeChange[] = [];
  readonly #savedSides: SavedSide[] = [];
  /** What has been worked out from those, and from `own`. */
  #values: unknown[] = [];
  #sides: Side[] = [];

  readonly #isSparse: boolean;

  constructor(
    public holder: RecordState,
    readonly editor: Editor,
    /** For a save: the age at which it was asked for. */
    readonly age?: number,
  ) {
    this.state = editor.stateOf(holder);
    this.isLoaded = editor.isLoaded(holder);
    this.isDeleted = editor.isDeleted(holder);
    const operation = this.isDeleted ? 'delete' : editor.isOnServer(holder) ? 'update' : 'create';
    this.own = { record: holder, operation, fields: new Map() };
    this.#isSparse = holder.isSparse;
    this.#saved = editor.savedValues(holder);
    for (const field of holder.type.attributes) {
      editor.collect(this.own, field);
      const isDefault =
        this.#saved[field.slot] === undefined && (!field.isVerbatim || 'defaultValue' in field.meta.options);
      if (isDefault) this.#defaults[field.slot] = field.changeTo(holder, field.defaultFor(holder));
    }
  }

  get isOnServer(): boolean {
    return this.editor.isOnServer(this.holder) || this.editor.isOnServer(this.state);
  }

  get isNew(): boolean {
    return this.editor.isLoaded(this.holder) && !this.isOnServer;
  }

  changeOf(field: Attribute): AttributeChange | undefined;
  changeOf(field: Field): FieldChange | undefined;
  changeOf(field: Field): FieldChange | undefined {
    return field instanceof Relationship ? this.side(field).change : this.editor.translate(this.own, field);
  }

  /** An attribute's value, in the cache's form. It is `undefined` if that is unknown. */
  held(field: Attribute): unknown {
    const change = this.changeOf(field);
    if (change) return contentOf(change);
    if (field === this.state.type.version && this.own.version !== undefined) return this.own.version;
    const saved = this.#saved[field.slot];
    return isChangedInPlace(saved) ? originalOf(saved) : saved;
  }

  /** The same as hooks get it, or else the default that the app saw. */
  value(field: Attribute, details: SnapshotDetails): unknown {
    const { slot } = field;
    if (slot in this.#values) return this.#values[slot];
    const fallback = this.#defaults[slot];
    let value = this.held(field);
    if (value === undefined && fallback) value = contentOf(fallback);
    return (this.#values[slot] = (this.holder.type.bySlot[slot] as Attribute).forSnapshot(value, this.holder, details));
  }

  /** Whether an update sends a default for a value that it does not know. A sparse read may have hidden another. */
  sendsDefault(field: Attribute): boolean {
    const isDeclared = field.meta.options.defaultValue !== undefined && this.#defaults[field.slot]?.to !== undefined;
    return isDeclared && !this.#isSparse && this.held(field) === undefined;
  }

  side(field: Relationship): Side {
    const { slot } = field;
    if (!this.#savedSides[slot]) {
      this.editor.collect(this.own, this.holder.type.bySlot[slot]!);
      this.#readSide(field);
    }
    return (this.#sides[slot] ??= new Side(
      field,
      this.#savedSides[slot]!,
      this.editor.translate(this.own, field) as RelationshipChange,
      this.editor,
      this.age,
    ));
  }

  /** Whether the server may have another value than this would send. */
  differs(field: Field): boolean {
    if (isInDoubt(this.state, field.name)) return true;
    const change = this.changeOf(field);
    if (!change) return false;
    // An unloaded record no longer follows the server.
    if (!this.editor.isLoaded(this.holder) || this.editor.overrides?.(this.own, field)) return true;
    if (isRelationshipChange(change)) return this.side(field as Relationship).differs;
    return !!(change.isInPlace || change.isDefault) || !(field as Attribute).equals(change.to, this.#saved[field.slot]);
  }

  changedAttributes(): ChangedAttributes {
    const changes: ChangedAttributes = {};
    for (const field of this.state.type.attributes) {
      const change = this.changeOf(field);
      const saved = this.#saved[field.slot];
      if (!change || change.isDefault || (field.equals(change.to, saved) && !isInDoubt(this.state, field.name)))
        continue;
      changes[field.name] = [field.report(saved), field.report(change.to)];
    }
    return changes;
  }

  /** Takes in what the server has said since, in the fields for which `takes` is true. The change stays as it is. */
  rebase(takes: (field: Field) => boolean): void {
    const { holder, own } = this;
    this.#values = [];
    this.#sides = [];
    const saved = this.editor.savedValues(holder);
    for (const field of holder.isLoaded ? holder.type.attributes.filter(takes) : []) {
      if (saved[field.slot] !== undefined) this.#saved[field.slot] = saved[field.slot];
      field.catchUp?.(own, this.editor);
    }
    for (const field of this.state.type.relationships)
      if (this.#savedSides[field.slot] && takes(field)) this.#readSide(field);
  }

  #readSide(field: Relationship): void {
    const { editor, holder } = this;
    const before = this.#savedSides[field.slot];
    const side =
      before && !editor.isLoaded(holder) ? savedSideSince(before, this.state, field) : editor.savedSide(holder, field);
    let related = side.related.map((other) => editor.stateOf(other));
    // The app may have given a child another parent before it was known to have this one.
    const isLoading = before && !before.isWhole && field.many && this.own.operation === 'update';
    const edits = isLoading && peekMembers(holder, field)?.edits;
    if (edits) {
      const known = new Set(before.related.map(String));
      const isMoved = (other: RecordState) =>
        !field.inverseOn(other.type).many && edits.get(editor.holderOf(other)) === false;
      related = related.filter((other) => known.has(String(other)) || !isMoved(other));
    }
    this.#savedSides[field.slot] = { ...side, related };
  }
}
