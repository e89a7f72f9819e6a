import '../ember/install.ts';

export { JSONSerializer as default } from '../core/serializers/json.ts';
