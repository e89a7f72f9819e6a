import type { Field } from '../core/cache/field.ts';
import type { Journal } from '../core/cache/journal.ts';
import type { RecordState } from '../core/cache/record-state.ts';
import type { RecordType } from '../core/cache/record-type.ts';
import type { Stamp } from '../core/cache/timeline.ts';
import type { Resource } from '../core/schema/documents.ts';
import { Problem } from '../core/support/problem.ts';
import { entryOf, noop } from '../core/support/values.ts';
import { nameOf, RESTORED_AGE } from '../stored/form.ts';
import { type Batch, emptyBatch, writeBatch } from './batch.ts';
import { isFull, type Work } from './database.ts';
import { makeRoom } from './eviction.ts';
import { patchOf, type Statement } from './patch.ts';
import { Hang } from './patience.ts';
import { noteKey, noteOf, type Removal } from './removals.ts';
import { recordKey, SLICE } from './rows.ts';
import type { Session } from './session.ts';
import type { StoredDraft } from './stored-draft.ts';

/** The work of a `commit` has given up. That is no fault of storage, and the rest of its transaction must still be written. */
class Withdrawal extends Problem {
  constructor(readonly reason: Problem) {
    super(reason.message);
  }
}

/** Notes what the server says, which must be cheap, and writes it later, a slice at a time. */
export class Writer implements Journal {
  /** The records that each read has brought, by its stamp. */
  readonly brought = new WeakMap<Stamp, RecordState[]>();
  /** While it is set, this gains the key of each record that the server speaks of. */
  heard: Set<string> | undefined;
  readonly drafts: StoredDraft[] = [];
  readonly #pending = new Map<RecordState, Statement[]>();
  /** Those that do not wait their turn, since a write has changed them. */
  readonly #urgent = new Set<RecordState>();
  readonly #created = new WeakSet<RecordState>();
  /** What goes with the next transaction, whatever its size. */
  #next = emptyBatch();
  /** What must wait until all records are written. */
  #afterwards: Work<void>[] = [];
  /** The removals of a write that failed. They go with the next, or their records would come back. */
  #unwritten: Removal[] = [];
  #turn: Promise<unknown> = Promise.resolve();
  #flushing: Promise<void> | undefined;
  #timer: ReturnType<typeof setTimeout> | undefined;

  constructor(private readonly session: Session) {}

  /** Resolves once the writes that have begun have ended. */
  get idle(): Promise<unknown> {
    return this.#turn;
  }

  received(state: RecordState, resource: Resource, stamp: Stamp): void {
    if (stamp.age === RESTORED_AGE) return this.note(state, { stamp });
    entryOf(this.brought, stamp, () => []).push(state);
    this.note(state, { stamp, resource });
  }

  accepted(state: RecordState, field: Field, stamp: Stamp): void {
    if (field.name) this.note(state, { stamp, field });
  }

  created(state: RecordState): void {
    this.#created.add(state);
  }

  removed(type: RecordType, id: string, { time }: Stamp, isDeleted: boolean): void {
    if (this.session.codec.omissions.hasType(type)) return;
    const name = { type: type.name, id };
    const key = recordKey(name);
    this.heard?.add(key);
    this.#pending.delete(type.byId.get(id)!);
    this.#next.patches.delete(key);
    const removal: Removal = [name, time, isDeleted ? 'deleted' : 'unlisted'];
    this.#next.removals.push(removal);
    if (isDeleted) this.session.database.putAtOnce(noteKey(removal), noteOf(removal));
    this.schedule();
  }

  unloading(state: RecordState, isAbsent: boolean): void {
    if (isAbsent && !state.id && state.phase === 'saved') {
      this.#pending.delete(state);
      this.#next.removals.push([nameOf(state), Date.now(), 'deleted']);
      this.schedule();
    } else this.#export(state);
  }

  note(state: RecordState, statement: Statement): void {
    const statements = this.#pending.get(state);
    if (statements) statements.push(statement);
    else this.#pending.set(state, [statement]);
    if (statement.stamp.since !== undefined) this.#urgent.add(state);
    this.heard?.add(recordKey(nameOf(state)));
    this.schedule();
  }

  /** Runs `work` once the records that are waiting have been written, so that no answer is there before them. */
  later(work: Work<void>): void {
    this.#afterwards.push(work);
    this.schedule();
  }

  /** Writes what a read of storage could otherwise miss: what the cache no longer shows. */
  async catchUp(): Promise<void> {
    if (this.#next.patches.size || this.#next.removals.length) await this.#write(this.#take(0)).catch(noop);
    else await this.#turn;
  }

  /** Writes all that is known so far. A failure is the session's to tell. */
  async flush(): Promise<void> {
    clearTimeout(this.#timer);
    this.#timer = undefined;
    await this.#flushing;
    if (this.#hasWork) await (this.#flushing ??= this.#drain().finally(() => (this.#flushing = undefined)));
    await this.#turn;
  }

  /** Runs `work` in the transaction that stores what writes have settled so far, and what is known of `records`. */
  commit<T>(work: Work<T>, records: RecordState[] = []): Promise<T> {
    records.forEach((state) => this.#export(state));
    const batch = this.#take(0, true);
    return this.#write(batch, async (transaction) => {
      try {
        return await work(transaction);
      } catch (error) {
        throw error instanceof Problem && !(error instanceof Hang) ? new Withdrawal(error) : error;
      }
    }) as Promise<T>;
  }

  /** Takes all that is waiting out of the cache, which is about to be emptied. */
  exportAll(): void {
    for (const state of this.#pending.keys()) this.#export(state);
  }

  get #hasWork(): boolean {
    if (this.drafts.some(({ isDirty }) => isDirty)) return true;
    return !!(this.#pending.size || this.#next.patches.size || this.#next.removals.length || this.#afterwards.length);
  }

  schedule(): void {
    this.#timer ??= setTimeout(() => void this.flush());
  }

  #export(given: RecordState): void {
    const statements = this.#pending.get(given);
    if (!statements) return;
    this.#pending.delete(given);
    const state = given.current;
    const { codec } = this.session;
    if (state.phase !== 'saved' || codec.omissions.hasType(state.type)) return;
    const patch = patchOf(state, statements, codec);
    patch.isCreated = this.#created.delete(state);
    entryOf(this.#next.patches, recordKey(patch.record), () => []).push(patch);
  }

  #take(count: number, withEveryDraft = false): Batch {
    this.#next.riders = this.drafts.flatMap((draft) => ((withEveryDraft || draft.isDirty) && draft.take()) || []);
    for (const { records } of this.#next.riders) records.forEach((state) => this.#export(state));
    this.#urgent.forEach((state) => this.#export(state));
    this.#urgent.clear();
    for (const state of this.#pending.keys()) {
      if (this.#next.patches.size >= count) break;
      this.#export(state);
    }
    const batch = this.#next;
    this.#next = emptyBatch();
    if (count && !this.#pending.size) batch.works = this.#afterwards.splice(0);
    return batch;
  }

  async #drain(): Promise<void> {
    while (this.#hasWork) await this.#write(this.#take(SLICE)).catch(noop);
  }

  /** Writes take turns, so that one which is tried again cannot pass a later one. */
  #write(batch: Batch, work?: Work<unknown>): Promise<unknown> {
    const { session } = this;
    const attempt = async (): Promise<unknown> => {
      try {
        batch.removals = [...this.#unwritten.splice(0), ...batch.removals];
        return await writeBatch(session, batch, work);
      } catch (error) {
        if (error instanceof Withdrawal) {
          await writeBatch(session, batch).catch((cause: unknown) => session.failed(cause));
          throw error.reason;
        }
        if (isFull(error) && (await makeRoom(session.database).catch(noop))) return attempt();
        this.#unwritten = batch.removals.slice(-SLICE);
        const isCacheDropped = session.failed(error);
        // A change must be stored even where what the server said cannot be.
        const { riders } = batch;
        if ((work || riders.length) && (isCacheDropped || isFull(error)))
          return writeBatch(session, { ...emptyBatch(), riders }, work);
        throw error;
      }
    };
    const writing = this.#turn.then(attempt);
    this.#turn = writing.catch(() => batch.riders.forEach((rider) => rider.failed()));
    return writing;
  }
}
