import { advisor } from './advice/advisor.ts';
import { host } from './host.ts';
import { plainObjects } from './object/plain-objects.ts';

// Inside an Ember app, these have been decided already.
if (!host.objects) Object.assign(host, { objects: plainObjects, advisor });

export { ActiveModelAdapter } from './adapters/active-model.ts';
export { Adapter } from './adapters/adapter.ts';
export type { AjaxOptions, RequestData, RequestOptions } from './adapters/ajax-adapter.ts';
export { BuildURLMixin } from './adapters/build-url-mixin.ts';
export { DjangoAdapter } from './adapters/django.ts';
export {
  AbortError,
  AdapterError,
  ConflictError,
  type ErrorObject,
  ForbiddenError,
  InvalidError,
  NotFoundError,
  ServerError,
  TimeoutError,
  UnauthorizedError,
} from './adapters/errors.ts';
export { JSONAPIAdapter } from './adapters/json-api.ts';
export type { MemoryBackend, MemoryRequest } from './adapters/memory-backend.ts';
export { MemoryAdapter } from './adapters/memory.ts';
export { RESTAdapter } from './adapters/rest.ts';
export type { Document, RequestType, Resource } from './documents.ts';
export { irregular, pluralize, singularize, uncountable, useInflections } from './inflector/index.ts';
export type { LiveOptions } from './lists/live-criteria.ts';
export type { QueryResult } from './lists/query-list.ts';
export type { RecordArray } from './lists/record-list.ts';
export type { Errors } from './records/errors.ts';
export { attr, type AttributeMeta, belongsTo, hasMany, type RelationshipMeta } from './records/fields.ts';
export { Model, type ModelClass } from './records/model.ts';
export type { Snapshot, SnapshotRecordArray } from './records/snapshot.ts';
export type { AsyncBelongsTo, AsyncHasMany } from './relationships/async.ts';
export type { HasMany } from './relationships/has-many-list.ts';
export { ActiveModelSerializer } from './serializers/active-model.ts';
export { DjangoSerializer } from './serializers/django.ts';
export { EmbeddedRecordsMixin } from './serializers/embedded-records.ts';
export { JSONAPISerializer } from './serializers/json-api.ts';
export { JSONSerializer } from './serializers/json.ts';
export { RESTSerializer } from './serializers/rest.ts';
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
