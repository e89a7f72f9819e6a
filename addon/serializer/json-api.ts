import '../ember/install.ts';

export { JSONAPISerializer as default } from '../core/serializers/json-api.ts';
