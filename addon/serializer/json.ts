import '../ember/install.ts';
import '../core/carried/install.ts';

export { JSONSerializer as default } from '../core/serializers/json.ts';
