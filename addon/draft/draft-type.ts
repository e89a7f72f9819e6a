import type { Cache } from '../core/cache/cache.ts';
import type { RecordState } from '../core/cache/record-state.ts';
import { RecordType } from '../core/cache/record-type.ts';
import { unload } from '../core/cache/removal.ts';
import { watchAbsences } from '../core/cache/unloaded-relatives.ts';
import { copyOf } from './copies.ts';
import { copyKindOf } from './fields.ts';

/** One model in a draft. Its identity map holds the copies made so far, and makes the others when they are asked for. */
export class DraftType extends RecordType {
  override readonly source: RecordType;
  /** Whether a list shows all of its records, so that each one that the store loads needs a copy. */
  isWhole = false;

  constructor(cache: Cache, source: RecordType) {
    super(cache, source.schema, copyKindOf);
    this.source = source;
    watchAbsences(source, this);
  }

  /** The server no longer has a record. A fragment of the draft may name one that the store has no state for. */
  delete(name: string): void {
    const named = this.byId.get(name.slice(this.name.length + 1));
    if (named?.phase === 'named' && !named.source) this.cache.batch(() => unload(named, 'deleted'));
  }

  override stateFor(id: string): RecordState {
    const source = this.source.byId.get(id);
    if (source) return copyOf(this.cache, source);
    if (this.byId.get(id)?.phase === 'gone') this.byId.delete(id);
    return super.stateFor(id);
  }

  override peek(id: string): RecordState | undefined {
    const source = this.source.peek(id);
    return source ? copyOf(this.cache, source) : super.peek(id);
  }

  /** A copy that is only a name stays, since it cannot tell whether the draft still refers to it. */
  override forget(state: RecordState): void {
    if (state.phase !== 'named' || !state.source) super.forget(state);
  }

  /** Copies every loaded record, in the store's order, with the draft's own last. */
  copyAll(): void {
    if (this.isWhole) return;
    this.isWhole = true;
    const copies = this.source.loaded.values().map((source) => copyOf(this.cache, source));
    const all = new Set([...copies, ...this.loaded.values()]);
    this.loaded.clear();
    for (const state of all) this.loaded.add(state);
  }
}
