import type { Backend } from './backend.ts';

/** `setupLarder` sets this, so that no test touches IndexedDB. An initializer may persist before a test has its store. */
export const testing: { backend?: () => Backend } = {};
