// The normalized form that serializers produce and the cache takes: JSON:API, with the app's own names.
import { type Hash, isText } from '../support/values.ts';

export interface Identifier {
  type: string;
  id: string | number;
  meta?: Hash;
  /** How the server named the record, where its type and id do not tell. @internal */
  wire?: { href?: string; className?: string };
}

export interface RecordIdentifier {
  readonly type: string;
  readonly id: string | null;
  /** Names the record even before it has an id. */
  readonly lid: string;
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
  lid?: string;
  attributes?: Hash;
  relationships?: Record<string, RelationshipObject | undefined>;
}

export interface Document<Data = Resource | Resource[] | null> {
  data?: Data;
  included?: Resource[];
  meta?: Hash;
  links?: Links;
}

/** A JSON:API error object. */
export interface ErrorObject {
  status?: string | number;
  title?: string;
  detail?: string;
  source?: { pointer?: string; parameter?: string };
  [member: string]: unknown;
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
  const href = isText(link) ? link : link?.href;
  return (isText(href) && href) || null;
};
