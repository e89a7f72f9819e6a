export type { EntryConflict } from './conflicts.ts';
export type { Entry, EntryStatus } from './entry.ts';
export { Outbox, type OutboxOptions } from './outbox.ts';
// Brings the types of the adapter's new members along.
export type {} from './adapter-hooks.ts';
