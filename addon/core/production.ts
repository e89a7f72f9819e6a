// `ember-larder/core` under the `production` condition: all that it exports, without development's advice.
import { plainObjects } from './object/plain-objects.ts';
import { host } from './support/host.ts';

// Inside an Ember app, this has been decided already.
host.objects ??= plainObjects;

export { ActiveModelAdapter } from './adapters/active-model.ts';
export { Adapter } from './adapters/adapter.ts';
export type { AjaxOptions, RequestData, RequestOptions } from './adapters/ajax-adapter.ts';
export { BuildURLMixin } from './adapters/build-url-mixin.ts';
export { DjangoAdapter } from './adapters/django.ts';
export {
  AbortError,
  AdapterError,
  ConflictError,
  ForbiddenError,
  InvalidError,
  NetworkError,
  NotFoundError,
  ServerError,
  TimeoutError,
  UnauthorizedError,
} from './adapters/errors.ts';
export { type ErrorObject } from './schema/documents.ts';
export { JSONAPIAdapter } from './adapters/json-api.ts';
export type { MemoryBackend, MemoryRequest } from './memory/backend.ts';
export { MemoryAdapter } from './memory/adapter.ts';
export { RESTAdapter } from './adapters/rest.ts';
export type { Document, RequestType, Resource } from './schema/documents.ts';
export { irregular, pluralize, singularize, uncountable, useInflections } from './inflector/index.ts';
export type { LiveOptions } from './live/live-criteria.ts';
export type { QueryResult } from './lists/query-list.ts';
export type { RecordArray } from './lists/record-list.ts';
export type { RecordResponse } from './requests/responses.ts';
export type { Errors } from './records/errors.ts';
export { attr, belongsTo, hasMany } from './records/fields.ts';
export { type AttributeMeta, type RelationshipMeta } from './schema/metas.ts';
export { Model, type ModelClass } from './records/model.ts';
export type { Snapshot, SnapshotRecordArray } from './schema/snapshot.ts';
export type { AsyncBelongsTo, AsyncHasMany } from './relationships/async.ts';
export type { HasMany } from './relationships/has-many-list.ts';
export { ActiveModelSerializer, DjangoSerializer, JSONSerializer, RESTSerializer } from './nested/serializers.ts';
export { EmbeddedRecordsMixin } from './serializers/embedded-records.ts';
export { JSONAPISerializer } from './serializers/json-api.ts';
export { Serializer } from './serializers/serializer.ts';
export {
  BooleanTransform,
  DateOnlyTransform,
  DateTransform,
  NumberTransform,
  StringTransform,
  Transform,
} from './serializers/transforms.ts';
export { errorsArrayToHash, errorsHashToArray } from './serializers/validation-errors.ts';
export { Store } from './store/standalone-store.ts';
