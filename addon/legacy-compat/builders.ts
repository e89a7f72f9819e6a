import '../request/index.ts';

export { findAll, findRecord, query, queryRecord, saveRecord } from '../request/builders.ts';
