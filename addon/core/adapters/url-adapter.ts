import { singularize } from '../inflector/index.ts';
import type { RequestType } from '../schema/documents.ts';
import type { Snapshot, SnapshotRecordArray } from '../schema/snapshot.ts';
import { hints } from '../support/hints.ts';
import { Problem } from '../support/problem.ts';
import type { Hash } from '../support/values.ts';
import { Adapter } from './adapter.ts';
import { type Scope, SEGMENT, segmentsOf } from './nested-path.ts';
import { requestOf } from './request.ts';
import { encodeSegment, isAbsolute } from './urls.ts';

type Id = string | number | null;

export interface URLAdapter {
  host?: string;
  namespace?: string;
  pathForType(modelName: string): string;
}

const trimEnd = (text: string | undefined) => text?.replace(/\/+$/, '') ?? '';

function join(adapter: URLAdapter, path?: string, id?: Id): string {
  const prefix = adapter.urlPrefix();
  const url = [prefix, prefix ? path?.replace(/^\//, '') : path, (id || id === 0) && encodeSegment(id)]
    .filter(Boolean)
    .join('/');
  return !url || trimEnd(adapter.host) || url[0] === '/' || isAbsolute(url) ? url : `/${url}`;
}

/** Fills in the segments of a nested path, and takes them out of the query. */
function fill(adapter: URLAdapter, path: string, modelName: string, scope: Scope | null | undefined): string {
  const segments = segmentsOf(adapter, scope ?? requestOf(undefined));
  return path.replace(SEGMENT, (segment, name: string) => {
    const value = segments?.[name];
    if (!value) throw new Problem(`The path '${path}' of '${modelName}' has no value for ${segment}`, hints.segment);
    delete scope?.query?.[name];
    return encodeSegment(value);
  });
}

const scopeOf = (query: Hash): Scope => ({ query, adapterOptions: requestOf(query)?.adapterOptions });

/** Only a nested path is given the scope: an app's own `_buildURL` may have another use for a third parameter. */
const urlOf = (adapter: URLAdapter, modelName?: string, scope?: Scope | null, id?: Id): string =>
  adapter.path ? adapter._buildURL(modelName, id, scope) : adapter._buildURL(modelName, id);

/** Only a singular resource is on the server without an id. For any other record, no id asks for the collection. */
const urlOfRecord = (adapter: URLAdapter, id: Id, modelName: string, snapshot?: Snapshot): string =>
  adapter.singular || (id === null && snapshot?.id === null && !snapshot.isNew)
    ? adapter.urlForSingular(modelName, snapshot)
    : urlOf(adapter, modelName, snapshot, id);

/** An adapter that knows where its resources are. */
export class URLAdapter extends Adapter {
  buildURL(
    modelName?: string,
    id?: Id | string[],
    snapshot?: Snapshot | Snapshot[] | SnapshotRecordArray | null,
    requestType?: RequestType,
    query?: Hash,
  ): string {
    const method = requestType && `urlFor${requestType[0]!.toUpperCase()}${requestType.slice(1)}`;
    const hook = method && ((this as unknown as Hash)[method] as ((...args: unknown[]) => string) | undefined);
    if (!hook) return urlOf(this, modelName, snapshot as Scope, id as Id);
    if (requestType.startsWith('query')) return hook.call(this, query, modelName);
    if (requestType === 'findAll' || requestType === 'createRecord') return hook.call(this, modelName, snapshot);
    return hook.call(this, id, modelName, snapshot);
  }

  _buildURL(modelName?: string | null, id?: Id, scope?: Scope | null): string {
    if (!modelName) return join(this, undefined, id);
    return join(this, this.path ? fill(this, this.path, modelName, scope) : this.pathForType(modelName), id);
  }

  urlForSingular(modelName: string, scope?: Scope): string {
    const { path } = this;
    const plural = path ?? this.pathForType(modelName);
    // A name such as `settings` is plural in its own right.
    const isAsWritten = (path && this.singular) || singularize(modelName) !== modelName;
    const singular = isAsWritten
      ? plural
      : plural.replace(/(^|\/)([^/:]+)(?=\/?$)/, (_, slash: string, word: string) => slash + singularize(word));
    return join(this, path ? fill(this, singular, modelName, scope) : singular);
  }

  urlForFindRecord(id: Id, modelName: string, snapshot?: Snapshot): string {
    return urlOfRecord(this, id, modelName, snapshot);
  }

  urlForUpdateRecord(id: Id, modelName: string, snapshot?: Snapshot): string {
    return urlOfRecord(this, id, modelName, snapshot);
  }

  urlForDeleteRecord(id: Id, modelName: string, snapshot?: Snapshot): string {
    return urlOfRecord(this, id, modelName, snapshot);
  }

  urlForFindHasMany(id: Id, modelName: string, snapshot?: Snapshot): string {
    return urlOfRecord(this, id, modelName, snapshot);
  }

  urlForFindBelongsTo(id: Id, modelName: string, snapshot?: Snapshot): string {
    return urlOfRecord(this, id, modelName, snapshot);
  }

  urlForCreateRecord(modelName: string, snapshot?: Snapshot): string {
    return this.singular ? this.urlForSingular(modelName, snapshot) : urlOf(this, modelName, snapshot);
  }

  urlForFindAll(modelName: string, snapshots?: SnapshotRecordArray): string {
    return urlOf(this, modelName, snapshots);
  }

  urlForFindMany(_ids: string[], modelName: string, snapshots?: Snapshot[]): string {
    return urlOf(this, modelName, snapshots?.[0]);
  }

  urlForQuery(query: Hash, modelName: string): string {
    return urlOf(this, modelName, scopeOf(query));
  }

  urlForQueryRecord(query: Hash, modelName: string): string {
    return query?.singular === true
      ? this.urlForSingular(modelName, scopeOf(query))
      : urlOf(this, modelName, scopeOf(query));
  }

  /** With no arguments, the host and namespace. With a link, the URL that it stands for. */
  urlPrefix(link?: string | null, parentURL?: string): string {
    const host = trimEnd(this.host);
    if (link) return isAbsolute(link) ? link : link[0] === '/' ? host + link : `${trimEnd(parentURL)}/${link}`;
    const namespace = trimEnd(this.namespace);
    return host && namespace ? `${host}/${namespace.replace(/^\/+/, '')}` : host || namespace;
  }
}
