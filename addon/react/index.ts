import './usable.ts';

export { type ResourceState, useResource } from './use-resource.ts';
export { type Tracked, useTracked } from './use-tracked.ts';
