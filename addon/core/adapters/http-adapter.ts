import type { RelationshipMeta } from '../schema/metas.ts';
import { type InvokeOptions, joinFields } from '../schema/options.ts';
import type { ModelClass, Store } from '../schema/public-types.ts';
import type { SerializeOptions, Snapshot, SnapshotRecordArray } from '../schema/snapshot.ts';
import { entryOf, type Hash } from '../support/values.ts';
import { AjaxAdapter, type RequestOptions } from './ajax-adapter.ts';
import { during, REQUEST, type Request, requestOf } from './request.ts';
import { encodeSegment, isAbsolute } from './urls.ts';

export interface HTTPAdapter {
  /** Coalesced finds are split so that no URL is longer. */
  maxURLLength: number;
}

export type QuerySource =
  | (Pick<Snapshot, 'include' | 'adapterOptions'> & Partial<Pick<Snapshot, 'fields' | 'modelName'>>)
  | SnapshotRecordArray;

/** Adds to a URL's path: before a trailing slash, a query string, or a format that is no part of the `id`. */
export function appendPath(url: string, segments: string[], id?: string | null): string {
  const path = segments.map(encodeSegment).join('/');
  const ending = id?.endsWith('.json') ? /\/?(\?.*)?$/ : /(\.json)?\/?(\?.*)?$/;
  return url.replace(ending, (end) => `/${path}${end}`);
}

/** Options for `ajax` that carry the store's request for `carrier` through whatever overrides it. */
export function optionsFor(carrier: unknown, data?: unknown): RequestOptions {
  const options: RequestOptions & { [REQUEST]?: Request } = { [REQUEST]: requestOf(carrier) };
  if (data !== undefined) options.data = data;
  return options;
}

export function bodyFor(store: Store, type: ModelClass, snapshot: Snapshot, options: SerializeOptions): Hash {
  const serializer = store.serializerFor(type.modelName);
  if (!serializer.serializeIntoHash) return serializer.serialize(snapshot, options);
  const body = {};
  serializer.serializeIntoHash(body, type, snapshot, options);
  return body;
}

function sendQuery(
  adapter: HTTPAdapter,
  type: ModelClass,
  query: Hash,
  requestType: 'query' | 'queryRecord',
  options: unknown,
): Promise<unknown> {
  const request = requestOf(options) ?? requestOf(query);
  const build = () => adapter.buildURL(type.modelName, null, null, requestType, query);
  const url = request ? during(request, query, build) : build();
  if (requestType === 'queryRecord' && query.singular === true) delete query.singular;
  return adapter.ajax(url, 'GET', optionsFor(query, adapter.sortQueryParams ? adapter.sortQueryParams(query) : query));
}

function followLink(
  adapter: HTTPAdapter,
  snapshot: Snapshot,
  link: string,
  requestType: 'findHasMany' | 'findBelongsTo',
): Promise<unknown> {
  // Only a relative link needs the record's own URL, which a nested path may be unable to give.
  const parentURL =
    adapter.path && /^(https?:)?\//i.test(link)
      ? ''
      : adapter.buildURL(snapshot.modelName, snapshot.id, snapshot, requestType);
  return adapter.ajax(adapter.urlPrefix(link, parentURL), 'GET', optionsFor(snapshot));
}

/** Each of the store's requests, as the REST and JSON:API adapters both make it. */
export class HTTPAdapter extends AjaxAdapter {
  override findRecord(_store: Store, type: ModelClass, id: string, snapshot: Snapshot): Promise<unknown> {
    const url = this.buildURL(type.modelName, id, snapshot, 'findRecord');
    return this.ajax(url, 'GET', optionsFor(snapshot, this.buildQuery(snapshot)));
  }

  override findAll(_store: Store, type: ModelClass, _unused: null, snapshots: SnapshotRecordArray): Promise<unknown> {
    const query = this.buildQuery(snapshots);
    return this.ajax(this.buildURL(type.modelName, null, snapshots, 'findAll'), 'GET', optionsFor(snapshots, query));
  }

  override findHasMany(
    _store: Store,
    snapshot: Snapshot,
    link: string,
    _relationship?: RelationshipMeta,
  ): Promise<unknown> {
    return followLink(this, snapshot, link, 'findHasMany');
  }

  override findBelongsTo(
    _store: Store,
    snapshot: Snapshot,
    link: string,
    _relationship?: RelationshipMeta,
  ): Promise<unknown> {
    return followLink(this, snapshot, link, 'findBelongsTo');
  }

  override findPage(_store: Store, _type: ModelClass, url: string): Promise<unknown> {
    // A link that came inside a relationship may still lack its host.
    const lacksHost = url[0] === '/' && isAbsolute(this.host ?? '');
    return this.ajax(lacksHost ? this.urlPrefix(url) : url, 'GET', optionsFor(undefined));
  }

  override query(_store: Store, type: ModelClass, query: Hash, ...rest: unknown[]): Promise<unknown> {
    return sendQuery(this, type, query, 'query', rest[1]);
  }

  override queryRecord(_store: Store, type: ModelClass, query: Hash, ...rest: unknown[]): Promise<unknown> {
    return sendQuery(this, type, query, 'queryRecord', rest[0]);
  }

  override createRecord(store: Store, type: ModelClass, snapshot: Snapshot): Promise<unknown> {
    const url = this.buildURL(type.modelName, null, snapshot, 'createRecord');
    return this.ajax(url, 'POST', optionsFor(snapshot, bodyFor(store, type, snapshot, { includeId: true })));
  }

  override deleteRecord(_store: Store, type: ModelClass, snapshot: Snapshot): Promise<unknown> {
    return this.ajax(
      this.buildURL(type.modelName, snapshot.id, snapshot, 'deleteRecord'),
      'DELETE',
      optionsFor(snapshot),
    );
  }

  override invoke(
    _store: Store,
    type: ModelClass,
    snapshot: Snapshot | null,
    action: string,
    options: InvokeOptions,
  ): Promise<unknown> {
    const { modelName } = type;
    const scope = { adapterOptions: options.adapterOptions } as SnapshotRecordArray;
    const base = snapshot
      ? this.buildURL(modelName, snapshot.id, snapshot, 'updateRecord')
      : this.singular
        ? this.buildURL(modelName, null, null, 'queryRecord', { singular: true })
        : this.buildURL(modelName, null, scope, 'findAll');
    const url = appendPath(base, action.split('/'), snapshot?.id);
    return this.ajax(url, options.method, optionsFor(undefined, options.data));
  }

  sortQueryParams(query: Hash): Hash {
    return Object.fromEntries(
      Object.keys(query)
        .sort()
        .map((key) => [key, query[key]]),
    );
  }

  buildQuery(snapshot?: QuerySource): Hash {
    const { include, fields } = snapshot ?? {};
    return { ...(include && { include }), ...(fields && { fields: joinFields(fields) }) };
  }

  /** One group for each base URL, split where its ids would make the URL too long. */
  override groupRecordsForFindMany(_store: Store, snapshots: Snapshot[]): Snapshot[][] {
    const groups: Snapshot[][] = [];
    const open = new Map<string, { group: Snapshot[]; length: number }>();
    for (const snapshot of snapshots) {
      const id = encodeURIComponent(snapshot.id!);
      const url = this.buildURL(snapshot.modelName, snapshot.id, snapshot);
      const base = url.endsWith(id) ? url.slice(0, -id.length) : url.replace(`/${id}/`, '/');
      const added = '&ids%5B%5D='.length + id.length;
      if ((open.get(base)?.length ?? 0) + added >= this.maxURLLength) open.delete(base);
      const entry = entryOf(open, base, () => ({ group: [] as Snapshot[], length: base.length }));
      if (!entry.group.length) groups.push(entry.group);
      entry.group.push(snapshot);
      entry.length += added;
    }
    return groups;
  }
}

HTTPAdapter.prototype.coalesceFindRequests = false;
HTTPAdapter.prototype.maxURLLength = 2048;
