import type { Attribute } from '../core/cache/attribute.ts';
import type { Cache } from '../core/cache/cache.ts';
import { identifierOf } from '../core/cache/identifiers.ts';
import { recordFor, type RecordState } from '../core/cache/record-state.ts';
import type { RecordType } from '../core/cache/record-type.ts';
import type { Relationship } from '../core/cache/relationship.ts';
import type { Model, ModelClass } from '../core/records/model.ts';
import { serializerOf } from '../core/requests/context.ts';
import { snapshotOf } from '../core/requests/request-capture.ts';
import type { RecordIdentifier } from '../core/schema/documents.ts';
import type { AttributeMeta, RelationshipMeta, Visitor } from '../core/schema/metas.ts';
import {
  type ChangedAttributes,
  DETAILS,
  type SerializeOptions,
  type Snapshot,
  type SnapshotDetails,
} from '../core/schema/snapshot.ts';
import { shown, Unreadable } from '../core/schema/unreadable.ts';
import { entryOf, type Hash, toArray } from '../core/support/values.ts';
import { unsentLinks } from './changes.ts';
import { holdsFragments } from './declaration.ts';
import type { FragmentState } from './fragment-state.ts';
import { FragmentView, type TreeField } from './fragment-view.ts';
import { intact, type Link, type Links, peekLinked } from './links.ts';
import { type FragmentNode, nodeWith, sameValue, type Tree } from './tree.ts';

/** Where a tree was taken from. Taking a snapshot makes no fragment. */
interface Source {
  /** Whether a save still names a record that the app has deleted. */
  namesDeleted?: (state: RecordState, isSaved: boolean) => boolean;
  cache: Cache;
  view(): FragmentView;
  /** What the server has in its place. A draft's tree takes the store's edits for saved. */
  saved(): Tree;
  /** Whether it is being written for a save. */
  isSave: boolean;
  /** Whether the server has the record that it is a part of. */
  isOnServer: boolean;
}

export const snapshotsOf = (tree: Tree, source: Source): unknown =>
  Array.isArray(tree)
    ? tree.map((node) => new FragmentSnapshot(node, source))
    : tree && new FragmentSnapshot(tree, source);

function detailsOf(node: FragmentNode, source: Source): SnapshotDetails {
  return {
    isLoaded: true,
    // The server replaces a fragment whole, so `changedOnly` must not thin it out.
    isUpdate: false,
    isSerialized: false,
    unreadable(name) {
      const value = node.get(name);
      return value instanceof Unreadable ? value : undefined;
    },
    hasChanged: (name) => !sameValue(node.meta(name), node.get(name), node.values[name]),
    isUnknown: (name) =>
      !node.isNew &&
      node.get(name) === undefined &&
      !node.edits?.has(name) &&
      node.meta(name).options.defaultValue === undefined &&
      source.isSave &&
      source.isOnServer,
    linkOf: () => null,
    segment: () => undefined,
  };
}

/** A fragment as it was when its owner's snapshot was taken. */
class FragmentSnapshot implements Snapshot {
  readonly id = null;
  readonly include = undefined;
  readonly fields = undefined;
  readonly adapterOptions = undefined;
  readonly #node: FragmentNode;
  readonly #source: Source;

  constructor(node: FragmentNode, source: Source) {
    this.#node = node;
    this.#source = source;
  }

  get [DETAILS](): SnapshotDetails {
    return detailsOf(this.#node, this.#source);
  }

  get modelName(): string {
    return this.#node.schema.name;
  }

  get type(): ModelClass {
    return this.#node.schema.model;
  }

  get isNew(): boolean {
    return this.#node.isNew;
  }

  get record(): Model {
    return recordFor(this.#state);
  }

  get identifier(): RecordIdentifier {
    return identifierOf(this.#state);
  }

  attr(name: string): unknown {
    const field = this.#type.field(name, 'attribute') as Attribute;
    let value = shown(this.#node.get(name));
    if (value === undefined && (!field.isVerbatim || 'defaultValue' in field.meta.options))
      value = field.defaultFor(this.#state);
    if (!holdsFragments(field.meta)) return field.own(value);
    return snapshotsOf(value as Tree, {
      ...this.#source,
      view: () => FragmentView.of(this.#state, field as TreeField),
      saved: () => this.#saved(name) as Tree,
    });
  }

  attributes(): Hash {
    return Object.fromEntries(this.#type.attributes.map(({ name }) => [name, this.attr(name)]));
  }

  changedAttributes(): ChangedAttributes {
    const node = this.#node;
    const changed = this.#type.attributes.filter(({ name }) => this[DETAILS].hasChanged(name));
    return Object.fromEntries(
      changed.map((field) => [field.name, [field.report(node.values[field.name]), field.report(node.get(field.name))]]),
    );
  }

  belongsTo(name: string, options?: { id?: boolean }): never {
    const related = this.#related(name, 'belongsTo', options?.id);
    return (related && (related[0] ?? null)) as never;
  }

  hasMany(name: string, options?: { ids?: boolean }): never {
    return this.#related(name, 'hasMany', options?.ids) as never;
  }

  eachAttribute<This>(callback: Visitor<AttributeMeta, This>, binding?: This): void {
    this.type.eachAttribute(callback, binding);
  }

  eachRelationship<This>(callback: Visitor<RelationshipMeta, This>, binding?: This): void {
    this.type.eachRelationship(callback, binding);
  }

  serialize(options?: SerializeOptions): Hash {
    return serializerOf(this.#type).serialize(this, options);
  }

  /** For the owner's `toJSON()`. */
  toJSON(): Hash {
    const json = this.attributes();
    for (const { name, many } of this.#type.relationships)
      if (!many) json[name] = this.belongsTo(name, { id: true }) ?? null;
    return json;
  }

  get #type(): RecordType {
    return this.#source.cache.type(this.modelName);
  }

  get #state(): FragmentState {
    return this.#source.view().childFor(this.#node);
  }

  #saved(name: string): unknown {
    return (nodeWith(this.#source.saved(), this.#node.key) ?? this.#node).values[name];
  }

  /** A fragment is sent whole, so the record that the server has must stay until a new one can be named. */
  #standInFor(unnamed: Link, name: string): Link | null | undefined {
    const saved = this.#saved(name) as Link | null | undefined;
    return unnamed.id != null || (saved && saved.id == null) ? null : saved;
  }

  #related(name: string, kind: RelationshipMeta['kind'], asIds?: boolean): unknown[] | undefined {
    const field = this.#type.field(name, kind) as Relationship;
    let links = this.#node.get(name) as Links;
    if (links === undefined) return undefined;
    const { isSave, namesDeleted } = this.#source;
    const saved = toArray(this.#node.values[name] as Links).map((link) => peekLinked(field, link));
    const isLeftOut = (state?: RecordState) => !!state?.isDeleted && !namesDeleted?.(state, saved.includes(state));
    if (isSave) {
      const unsent = entryOf(unsentLinks, this.#node, () => new Map<string, Links>());
      const isUnnamed = (link: Link) => {
        const state = peekLinked(field, link);
        return state && (link.id == null || (isLeftOut(state) && !saved.includes(state)));
      };
      const unnamed = toArray(links).find(isUnnamed);
      const standIn = unnamed && !field.many ? this.#standInFor(unnamed, name) : undefined;
      if (unnamed) unsent.set(name, standIn);
      else unsent.delete(name);
      links = standIn ?? links;
    }
    return intact(links).flatMap((link): unknown[] => {
      const state = peekLinked(field, link);
      if (isLeftOut(state)) return [];
      if (asIds) return [link.id];
      const named = state ?? (link.id == null ? undefined : field.typeNamed(link.type).stateFor(link.id));
      return named ? [snapshotOf(named)] : [];
    });
  }
}
