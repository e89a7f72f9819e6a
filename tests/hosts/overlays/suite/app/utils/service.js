import * as services from '@ember/service';

// Ember 3.28 has only `inject`, and Ember 7 only `service`.
export const service = Reflect.get(services, 'service') ?? Reflect.get(services, 'inject');
