import '../ember/install.ts';

export { RESTSerializer as default } from '../core/serializers/rest.ts';
export { EmbeddedRecordsMixin } from '../core/serializers/embedded-records.ts';
