import '../ember/install.ts';

export { JSONAPIAdapter as default } from '../core/adapters/json-api.ts';
