export { Resource, type ResourceFunction, type ResourceOptions } from './resource.ts';
