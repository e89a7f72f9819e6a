export { dehydrate, type DehydrateOptions } from './dehydrate.ts';
export { hydrate } from './hydrate.ts';
export { recordReads } from './record-reads.ts';
