import '../ember/install.ts';
import '../core/carried/install.ts';

export { MemoryAdapter as default } from '../core/memory/adapter.ts';
export type { MemoryBackend, MemoryRequest } from '../core/memory/backend.ts';
