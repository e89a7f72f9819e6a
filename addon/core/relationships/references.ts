// References tell what is known of a record or a relationship without fetching it.
import { type RecordState, stateOf } from '../cache/record-state.ts';
import type { Relationship } from '../cache/relationship.ts';
import { setSaved } from '../cache/server-edges.ts';
import { peekMembers, shownRelated } from '../cache/sides.ts';
import { write } from '../cache/write.ts';
import { changeMembers } from '../writes/change-members.ts';
import { contextOf } from '../requests/context.ts';
import type { Document, Identifier, Links, Resource } from '../schema/documents.ts';
import type { RelationshipMeta } from '../schema/metas.ts';
import type { FindOptions, SaveOptions } from '../schema/options.ts';
import type { Model, Store } from '../schema/public-types.ts';
import type { Hash } from '../support/values.ts';
import { contentBehind } from './async.ts';
import type { HasMany } from './has-many-list.ts';
import { type Loader, loaderOf } from './loader.ts';

const typeAndId = ({ type, id }: RecordState) => ({ type: type.name, id });

/** Up to Ember Data 4, each item of a bare list could be a document of its own. */
const documentOf = (items: Resource[]): Document => ({
  data: items.map((item) => (item as Document<Resource>)?.data ?? item),
});

abstract class RelationshipReference<Content> {
  declare readonly key: string;
  declare readonly type: string;
  readonly #record: Model;
  readonly #field: Relationship;

  /** @internal */
  constructor(record: Model, field: Relationship) {
    this.#record = record;
    this.#field = field;
    this.key = field.name;
    this.type = field.meta.type;
  }

  /** @internal */
  protected get loader(): Loader {
    return loaderOf(stateOf(this.#record), this.#field);
  }

  /** @internal */
  protected related(): RecordState[] {
    const { state, field } = this.loader.watched;
    const related = shownRelated(state, field);
    for (const other of related) if (other.isNew) other.trackKey('id');
    return related;
  }

  /** Keeps Vue from wrapping it in a proxy. */
  get __v_skip(): true {
    return true;
  }

  link(): string | null {
    return this.loader.watched.links.related;
  }

  links(): Links | null {
    return this.loader.watched.links.links;
  }

  meta(): Hash | null {
    return this.loader.watched.links.meta;
  }

  async load(options?: FindOptions): Promise<Content> {
    await this.loader.load(options);
    return contentBehind(this.loader) as Content;
  }

  async reload(options?: FindOptions): Promise<Content> {
    await this.loader.reload(options);
    return contentBehind(this.loader) as Content;
  }

  /** Takes a normalized document as the server's word on this relationship. */
  async push(document: Document | Resource[] | Promise<Document | Resource[]>, skipFetch?: boolean): Promise<Content> {
    const given = 'then' in document ? await document : document;
    const { data, links, meta, included } = Array.isArray(given) ? documentOf(given) : given;
    const { loader } = this;
    const { state, field } = loader;
    const { cache } = state.type;
    const stamp = cache.timeline.stamp();
    const identifiers = data as Identifier | Identifier[] | null | undefined;
    cache.batch(() => {
      const related = write(cache, { data, included }, stamp, { into: field, namesOnly: true });
      // First, since whether the members are one page of several is for this document to say.
      loader.links.describe({ data: identifiers, links, meta });
      if (data !== undefined) setSaved(state, field, related, stamp);
    });
    return skipFetch ? (contentBehind(loader) as Content) : this.load();
  }
}

export class BelongsToReference<T extends Model = Model> extends RelationshipReference<T | null> {
  get identifier(): { type: string; id: string | null } | null {
    return this.related().map(typeAndId)[0] ?? null;
  }

  id(): string | null {
    return this.identifier?.id ?? null;
  }

  remoteType(): 'link' | 'id' {
    return this.link() ? 'link' : 'id';
  }

  value(): T | null {
    return contentBehind(this.loader.watched) as T | null;
  }
}

export class HasManyReference<T extends Model = Model> extends RelationshipReference<HasMany<T>> {
  get identifiers(): { type: string; id: string | null }[] {
    return this.related().map(typeAndId);
  }

  ids(): (string | null)[] {
    return this.related().map(({ id }) => id);
  }

  remoteType(): 'link' | 'ids' {
    return this.link() ? 'link' : 'ids';
  }

  /** The list, if its members are known and all loaded. */
  value(): HasMany<T> | null {
    const { loader } = this;
    const related = this.related();
    const isKnown = related.length || peekMembers(loader.state, loader.field)?.isListed;
    return isKnown && related.every((other) => other.isLoaded) ? (contentBehind(loader) as HasMany<T>) : null;
  }

  /** Adds members on the server, without sending the others. The list shows them once the server has agreed. */
  add(records: Iterable<T>, options?: SaveOptions): Promise<void> {
    return this.#change(records, true, options);
  }

  remove(records: Iterable<T>, options?: SaveOptions): Promise<void> {
    return this.#change(records, false, options);
  }

  async #change(records: Iterable<T>, isPresent: boolean, options?: SaveOptions): Promise<void> {
    const { state, field } = this.loader;
    const changing = changeMembers(state, field, field.prepare(records), isPresent, options);
    await contextOf(state.type.cache).whileAlive(changing);
  }
}

export function referenceTo(record: Model, name: string, kind: RelationshipMeta['kind']): object {
  const state = stateOf(record);
  const field = state.type.field(name, kind) as Relationship & {
    Reference?: typeof BelongsToReference | typeof HasManyReference;
  };
  const Reference = field.Reference ?? (field.many ? HasManyReference : BelongsToReference);
  return (loaderOf(state, field).reference ??= new Reference(record, field));
}

export interface RecordReference<T extends Model = Model> {
  readonly type: string;
  /** It is `null` while the reference is to a new record. */
  id(): string;
  identifier(): Identifier;
  remoteType(): 'identity';
  value(): T | null;
  load(): Promise<T>;
  reload(): Promise<T>;
  push(document: Document<Resource> | Promise<Document<Resource>>): Promise<T>;
}

/** The identifier of a record that the store has follows it, so its `id` may come later. */
export const recordReference = (store: Store, identifier: { type: string; id: string | null }): RecordReference => ({
  type: identifier.type,
  // Reading a new record's id tracks it.
  id: () => (identifier.id ?? store.peekRecord(identifier)?.id ?? null) as string,
  identifier: () => identifier as Identifier,
  remoteType: () => 'identity',
  value: () => store.peekRecord(identifier),
  load: () => store.findRecord(identifier),
  reload: () => store.findRecord(identifier, { reload: true }),
  push: async (document) => store.push(await document) as Model,
});
