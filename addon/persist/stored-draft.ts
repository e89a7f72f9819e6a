// A draft that is written as it is edited, and comes back after a reload.
import type { Change } from '../core/cache/change.ts';
import { type RecordState, stateOf } from '../core/cache/record-state.ts';
import { fetchRecord } from '../core/reads/find-record.ts';
import { inBackground } from '../core/reads/read.ts';
import { contextOf } from '../core/requests/context.ts';
import { Problem } from '../core/support/problem.ts';
import { same } from '../core/support/values.ts';
import { Draft } from '../draft/draft.ts';
import { type DraftCache, draftCaches } from '../draft/draft-cache.ts';
import { peekNamed } from '../stored/form.ts';
import type { Rider } from './batch.ts';
import { type ChangeRow, ChangeTable, DRAFTS, identifiersIn, type StoredChange } from './change-table.ts';
import { exportChange, restoreNamed } from './changes.ts';
import { applyStored, storedChangeOf } from './draft-changes.ts';
import { presenceOf } from './presence.ts';
import { isOnlyStored } from './provenance.ts';
import { Damage } from './rows.ts';
import type { Session } from './session.ts';

interface DraftRow extends ChangeRow {
  /** The tab that has the key, if one does. */
  tab?: string;
}

const table = /* @__PURE__ */ new ChangeTable<DraftRow>(DRAFTS);

/** What is left of a change once an entry of the outbox holds `taken`. */
function beyond(session: Session, change: StoredChange, taken: Change | undefined): StoredChange[] {
  if (!taken) return [change];
  const { fields: held, operation } = exportChange(session, taken).stored;
  const isHeld = (name: string) =>
    ['to', 'added', 'removed', 'order'].every((part) => same(change.fields[name]![part], held[name]?.[part], true));
  const fields = Object.entries(change.fields).filter(([name]) => !isHeld(name));
  if (change.operation === 'delete') return operation === 'delete' ? [] : [change];
  return fields.length ? [{ ...change, operation: 'update', fields: Object.fromEntries(fields) }] : [];
}

class StoredDraft {
  readonly draft: Draft;
  isDirty = false;
  readonly #cache: DraftCache;
  /** Each copy's change, as it was last collected. */
  #collected = new Map<RecordState, StoredChange>();
  /** What no longer fits the models. It stays for a later `migrate`, until the draft has been saved or given up. */
  #unfit: StoredChange[] = [];
  /** What the row holds, once all that has been taken is written. It is unknown after a failure. */
  #written: StoredChange[] | undefined = [];
  #last: StoredChange[] | undefined;

  constructor(
    private readonly session: Session,
    private readonly key: string,
  ) {
    this.draft = new Draft(contextOf(session.cache).store);
    this.#cache = draftCaches.get(this.draft)!;
  }

  async open(): Promise<void> {
    const { session } = this;
    const changes = await this.#claim().catch((error: unknown) => this.#tell(error));
    if (changes) await restoreNamed(session, changes);
    if (session.isStopped) return;
    if (changes) this.#restore(changes);

    this.#cache.onChange = () => {
      if (this.#last) return;
      this.isDirty = true;
      session.writer.schedule();
    };
    session.writer.drafts.push(this);
    session.keepers.push((state) => this.#names(state));
    // First, since the outbox takes its new records out of the store when it stops.
    session.listeners.unshift({
      // The store may be about to lose its records, and the draft with them.
      stopping: () => {
        this.#last = this.#collect();
        this.isDirty = true;
      },
    });
  }

  /** What the next transaction must write of it, if anything. */
  take(): Rider | undefined {
    const { key, session } = this;
    const changes = this.#last ?? this.#collect();
    const isLeaving = !!this.#last && this.isDirty && changes.length > 0;
    this.isDirty = false;
    if (!isLeaving && same(changes, this.#written, true)) return undefined;
    this.#written = changes;
    const { tab } = presenceOf(session);
    const row = { changes, tab: this.#last ? undefined : tab };
    return {
      records: [...this.#collected.keys()].flatMap(({ source }) => source ?? []),
      failed: () => (this.#written = undefined),
      async write(transaction) {
        const found = await table.get(transaction, key).catch(() => ({ tab: undefined }));
        // Changes that this tab has not taken over are someone else's, even if they are damaged.
        if (found && found.tab !== tab) return;
        if (changes.length) table.put(transaction, key, row);
        else table.delete(transaction, key);
      },
    };
  }

  #tell(error: unknown): void {
    if (error instanceof Damage) this.session.report(error);
    else this.session.failed(error);
  }

  /** Gives the stored changes, unless another tab has the key. */
  async #claim(): Promise<StoredChange[] | undefined> {
    const { session, key } = this;
    const presence = presenceOf(session);
    const [found] = await Promise.all([session.read((transaction) => table.get(transaction, key)), presence.ready]);
    if (!found || (found.tab && (await presence.stateOf(found.tab)) === 'open')) return undefined;
    return session.commit(async (transaction) => {
      const row = await table.get(transaction, key);
      if (!row || (row.tab && row.tab !== found.tab)) return undefined;
      table.put(transaction, key, { ...row, tab: presence.tab });
      return row.changes;
    });
  }

  #restore(changes: StoredChange[]): void {
    const { session } = this;
    this.#unfit = applyStored(session, this.#cache, changes);
    this.#written = this.#collect();
    if (this.#unfit.length)
      session.report(
        new Problem(`A part of the draft '${this.key}' no longer fits the app's models, and is not shown`),
      );
    // To learn of conflicts.
    for (const { record } of changes) {
      const state = peekNamed(session.cache, record);
      if (state?.id && isOnlyStored(state)) inBackground(state, fetchRecord(state.type, state.id, { reload: true }));
    }
  }

  #collect(): StoredChange[] {
    const { session } = this;
    const { changed, deletedOriginals } = this.#cache;
    const before = this.#collected;
    this.#collected = new Map();
    for (const copy of changed.states) {
      const change = storedChangeOf(session, copy);
      if (change) this.#collected.set(copy, change);
    }
    // The input of a copy whose original has been deleted stays readable.
    for (const { record } of deletedOriginals.all) {
      const copy = stateOf(record);
      if (before.has(copy)) this.#collected.set(copy, before.get(copy)!);
    }
    if (before.size && !this.#collected.size) this.#unfit = [];
    const changes = [...this.#collected].flatMap(([copy, one]) => beyond(session, one, session.entrusted.get(copy)));
    return [...changes, ...this.#unfit];
  }

  #names({ type, id }: RecordState): boolean {
    const names = (this.isDirty ? this.#collect() : (this.#written ?? [])).flatMap(identifiersIn);
    return names.some((name) => name.id === id && name.type === type.name);
  }
}

export type { StoredDraft };

/** `ready` is for the outbox, whose new records a draft may name. */
export async function openDraft(session: Session, key: string, ready: Promise<void>): Promise<Draft> {
  const stored = new StoredDraft(session, key);
  await ready;
  await stored.open();
  return stored.draft;
}
