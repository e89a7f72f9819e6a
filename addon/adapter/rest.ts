import '../ember/install.ts';
import '../core/carried/install.ts';

export { RESTAdapter as default } from '../core/adapters/rest.ts';
