import '../ember/install.ts';

export { MemoryAdapter as default } from '../core/adapters/memory.ts';
export type { MemoryBackend, MemoryRequest } from '../core/adapters/memory-backend.ts';
