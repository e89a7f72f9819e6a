import { RESTSerializer } from '../serializers/rest.ts';
import { HTTPAdapter } from './http-adapter.ts';

/** For a backend with camelCase paths, that updates by PUT. */
export class RESTAdapter extends HTTPAdapter {}

RESTAdapter.prototype.matchingSerializer = RESTSerializer;
