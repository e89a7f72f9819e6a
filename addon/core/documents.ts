// The normalized form that serializers produce and the cache takes: JSON:API, with the app's own names.
import type { Hash } from './support/values.ts';

export interface Identifier {
  type: string;
  id: string | number;
}

export type Link = string | { href: string; meta?: Hash } | null;

export type Links = Record<string, Link | undefined>;

export interface RelationshipObject {
  data?: Identifier | Identifier[] | null;
  links?: Links;
  meta?: Hash;
}

export interface Resource {
  type: string;
  id?: string | number | null;
  attributes?: Hash;
  relationships?: Record<string, RelationshipObject | undefined>;
}

export interface Document<Data = Resource | Resource[] | null> {
  data?: Data;
  included?: Resource[];
  meta?: Hash;
  links?: Links;
}

export type RequestType =
  | 'findRecord'
  | 'findAll'
  | 'findMany'
  | 'findHasMany'
  | 'findBelongsTo'
  | 'query'
  | 'queryRecord'
  | 'createRecord'
  | 'updateRecord'
  | 'deleteRecord';

export const hrefOf = (link: Link | undefined): string | null => {
  const href = typeof link === 'string' ? link : link?.href;
  return (typeof href === 'string' && href) || null;
};
