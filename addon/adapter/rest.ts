import '../ember/install.ts';

export { RESTAdapter as default } from '../core/adapters/rest.ts';
