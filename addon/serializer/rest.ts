import '../ember/install.ts';
import '../core/carried/install.ts';

export { RESTSerializer as default } from '../core/serializers/rest.ts';
export { EmbeddedRecordsMixin } from '../core/serializers/embedded-records.ts';
