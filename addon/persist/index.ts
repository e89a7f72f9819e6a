export type { Backend, Channel, Connection, Row, Transaction, TransactionOptions } from './backend.ts';
export type { StoredChange } from './change-table.ts';
export { memoryBackend } from './memory-backend.ts';
export type { PersistOptions } from './options.ts';
export { persist, type Storage } from './storage.ts';
