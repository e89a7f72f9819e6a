import type { Change } from '../core/cache/change.ts';
import { identifierOf } from '../core/cache/identifiers.ts';
import { identify } from '../core/cache/identity.ts';
import type { RecordState } from '../core/cache/record-state.ts';
import { host } from '../core/support/host.ts';
import { noop, same } from '../core/support/values.ts';
import { putAlias, resolveAliases } from '../persist/aliases.ts';
import type { Transaction } from '../persist/backend.ts';
import { identifiersIn } from '../persist/change-table.ts';
import { restoreNamed } from '../persist/changes.ts';
import type { Work } from '../persist/database.ts';
import { Hang } from '../persist/patience.ts';
import { presenceOf } from '../persist/presence.ts';
import type { Session } from '../persist/session.ts';
import type { Display } from './display.ts';
import { type Decisions, Entry } from './entry.ts';
import { noteLayerAccepted } from './overlay/accept.ts';
import { type EntryRow, type InversesByRow, table, unclaimed } from './rows.ts';

const TOPIC = 'outbox';

/** The ids that the server has given. */
type Ids = [lid: string, id: string][];

/** An entry that the server has taken, with what follows from that for other rows. */
type Accepted = [key: string, Ids, InversesByRow];

/** What one tab tells the others. */
interface Message {
  /** The keys of rows that have been written or deleted. */
  keys?: string[];
  accepted?: Accepted;
}

/** New values for a row as it is on disk, `null` to delete it, or `undefined` if it is not as it was expected to be. */
export type RowUpdate = (found: EntryRow) => Partial<EntryRow> | null | undefined;

export const idsOfCreated = (changes: Change[]): Ids =>
  changes
    .filter(({ operation, record }) => operation === 'create' && record.current.id)
    .map(({ record }) => [identifierOf(record).lid, record.current.id!]);

/** Gives a row new values, if it is there and `update` has any for it. */
export async function revise(transaction: Transaction, key: string, update: RowUpdate): Promise<void> {
  const row = await table.get(transaction, key);
  const values = row && update(row);
  if (values) table.put(transaction, key, { ...row, ...values, revision: row.revision + 1 });
}

/** Any tab that has heard of it may be the one to do this, and more than one may. */
async function remove(transaction: Transaction, [key, ids, inverses]: Accepted): Promise<void> {
  for (const [other, own] of inverses)
    await revise(transaction, other, (row) => ({ inverses: { ...row.inverses, ...own } }));
  table.delete(transaction, key);
  for (const [lid, id] of ids) putAlias(transaction, lid, id);
}

/** The entries on disk, which all tabs share. */
export class StoredEntries {
  /** The saves of other tabs that have not resolved. They show only if their tab dies. */
  readonly unresolved = new Map<string, EntryRow>();
  /** The keys of the rows that this tab may have claimed. */
  readonly claimed = new Set<string>();
  /** Whether the database has hung while rows were being read, so that some may not show. */
  isOutOfDate = false;
  /** Runs when another tab has changed the entries. */
  onChange: (hasLeft: boolean) => void = noop;

  /** The rows that this tab is done with, even if a read that is under way still finds them. */
  readonly #finished = new Set<string>();
  /** Those that may still be on disk though the server has taken them. */
  readonly #leftovers = new Map<string, Accepted>();
  #following: Promise<void> = Promise.resolve();
  #lastTime = 0;

  constructor(
    readonly session: Session,
    readonly display: Display,
    private readonly decisions: Decisions,
  ) {
    display.onUnload = (entries, state) => this.#showAgain(entries, state);
    session.keepers.push((state) => display.entries.about(state).length > 0);
    session.listeners.push({
      opened: () => void this.refresh(),
      stopping: () => this.#releaseClaims(),
      heard: (topic, message) => topic === TOPIC && this.#hear(message as Message),
    });
  }

  get tab(): string {
    return presenceOf(this.session).tab;
  }

  /** Resolves once all that has been heard so far shows. */
  get caughtUp(): Promise<void> {
    return this.#following;
  }

  /** Later than any that this tab knows of, even if the clock has been put back. */
  nextKey(): string {
    this.#lastTime = Math.max(this.#lastTime + 1, Date.now() * 1000);
    return `${String(this.#lastTime).padStart(17, '0')}-${this.tab}`;
  }

  createEntry(key: string, row: EntryRow): Entry {
    return new Entry(key, row, this.decisions);
  }

  /** As the session's. What is stored may be sent next, and no later page may send a finished entry after that. */
  async commit<T>(work: Work<T>, records?: RecordState[]): Promise<T> {
    let removed: Accepted[] = [];
    const result = await this.session.commit(async (transaction) => {
      removed = [...this.#leftovers.values()];
      for (const accepted of removed) await remove(transaction, accepted);
      return work(transaction);
    }, records);
    for (const [key] of removed) this.#leftovers.delete(key);
    return result;
  }

  /** Changes all of the rows in one transaction, or none. Returns the new rows if it has. */
  async updateAll(updates: [key: string, RowUpdate][], also?: Work<void>): Promise<(EntryRow | null)[] | undefined> {
    const keys = updates.map(([key]) => key);
    const rows = await this.commit(async (transaction) => {
      const found = await Promise.all(keys.map((key) => table.get(transaction, key)));
      const next = found.map((row, index) => {
        const values = row && updates[index]![1](row);
        return values && { ...row!, ...values, revision: row!.revision + 1 };
      });
      if (next.includes(undefined)) return undefined;
      next.forEach((row, index) =>
        row ? table.put(transaction, keys[index]!, row) : table.delete(transaction, keys[index]!),
      );
      await also?.(transaction);
      return next as (EntryRow | null)[];
    });
    if (!rows) return void (await this.refresh(keys));
    rows.forEach((row, index) => {
      if (!row) this.#finished.add(keys[index]!);
      if (!row?.claim) this.claimed.delete(keys[index]!);
    });
    this.session.post(TOPIC, { keys });
    return rows;
  }

  /** Changes an entry's row, but not its changes. Returns whether the row was as expected. */
  async update(entry: Entry, update: RowUpdate): Promise<boolean> {
    const [row] = (await this.updateAll([[entry.key, update]])) ?? [];
    if (row && row.revision > entry.row.revision) this.display.setRow(entry, row);
    return !!row;
  }

  /** Deletes a row, in the transaction that stores the answer that the store has just taken in. It never rejects. */
  async finish(key: string, changes: Change[], inverses: InversesByRow, also?: Work<void>): Promise<void> {
    const accepted: Accepted = [key, idsOfCreated(changes), inverses];
    this.#finished.add(key);
    this.claimed.delete(key);
    // At once, so that no tab shows the new record beside its own.
    this.session.post(TOPIC, { accepted });
    const work: Work<void> = async (transaction) => {
      await also?.(transaction);
      await remove(transaction, accepted);
    };
    await this.commit(work).catch(() => this.#leftovers.set(key, accepted));
    this.session.post(TOPIC, { keys: [key] });
  }

  announce(keys: string[]): void {
    this.session.post(TOPIC, { keys });
  }

  /** Reads some rows again, or all. It never rejects. */
  refresh(given?: string[]): Promise<void> {
    return this.#inTurn(async () => {
      const { session, display } = this;
      if (!given) this.isOutOfDate = false;
      // An entry may name a new record whose own row, or whose id, shows only now.
      const unfit = display.entries.all.flatMap(({ key, misfit }) => (misfit ? key : []));
      const keys = given && [...new Set([...given, ...unfit])].sort();
      const known = keys ? keys.flatMap((key) => display.entries.get(key) ?? []) : display.entries.all;
      const rows = await session.read(async (transaction) => {
        const one = async (key: string) => [key, await table.get(transaction, key)] as const;
        const found = new Map(
          keys ? await Promise.all(keys.map(one)) : await table.list(transaction, (error) => session.report(error)),
        );
        const all = [...found.values(), ...known.map(({ row }) => row)];
        const identifiers = all.flatMap((row) => row?.changes.flatMap(identifiersIn) ?? []);
        const heard = new Map([...this.#leftovers.values()].flatMap(([, ids]) => ids));
        for (const identifier of identifiers) identifier.id ??= heard.get(identifier.lid!) ?? null;
        await resolveAliases(transaction, identifiers);
        return found;
      });
      if (!keys) this.unresolved.clear();
      await this.#take(
        rows,
        known.filter(({ key }) => !rows.get(key)),
      );
    });
  }

  async #take(rows: Map<string, EntryRow | undefined>, missing: Entry[]): Promise<void> {
    const { display } = this;
    const changed = new Map<Entry, EntryRow>();
    for (const [key, row] of rows) {
      this.#lastTime = Math.max(this.#lastTime, parseInt(key) || 0);
      this.unresolved.delete(key);
      if (!row) this.#leftovers.delete(key);
      if (!row || this.#finished.has(key)) continue;
      const entry = display.entries.get(key);
      // A save of this tab shows its entry by itself.
      if (!entry && row.claim?.tab === this.tab) continue;
      if (!entry && row.isUnresolved) this.unresolved.set(key, row);
      else if (!entry) changed.set(this.createEntry(key, row), row);
      else if (entry.misfit) changed.set(entry, row);
      else if (row.revision > entry.row.revision) {
        // An entry must never have a row whose changes it does not show, or it would be sent without them.
        // Two tabs may each have made the next edition, and only one has reached the disk.
        if (row.edition !== entry.row.edition || !same(row.changes, entry.row.changes, true)) changed.set(entry, row);
        else display.setRow(entry, row);
      }
    }
    await this.#showRows(changed);

    const left = missing.filter((entry) => display.entries.has(entry) && !this.#finished.has(entry.key));
    for (const entry of left) {
      // The tab that has sent it may not have been heard.
      const ids = entry.row.changes.flatMap(({ record: { lid, id }, operation }, index): Ids =>
        operation === 'create' && id && !entry.layer.changes[index]?.record.id ? [[lid!, id]] : [],
      );
      if (ids.length) this.showAccepted(entry, ids);
      else display.hide(entry);
    }
    this.onChange(left.length > 0);
  }

  async #showRows(rows: Map<Entry, EntryRow>): Promise<void> {
    const { session, display } = this;
    if (!rows.size) return;
    await restoreNamed(
      session,
      [...rows.values()].flatMap(({ changes }) => changes),
    );
    if (session.isStopped) return;
    display.overlay.write(() => {
      for (const [entry, row] of rows) {
        if (this.#finished.has(entry.key) || row.edition < entry.row.edition) continue;
        if (row.revision > entry.row.revision) display.setRow(entry, row);
        display.showRow(entry);
        if (entry.row.messages) display.showMessages(entry);
      }
    });
  }

  #showAgain(entries: Entry[], unloaded?: RecordState): void {
    for (const entry of entries) entry.unloads++;
    void this.#inTurn(async () => {
      // Whether it is gone for good shows only once it has gone.
      const shown = unloaded?.isDeletionSaved ? [] : entries.filter((entry) => this.display.entries.has(entry));
      await this.#showRows(new Map(shown.map((entry) => [entry, entry.row]))).finally(() => {
        for (const entry of entries) entry.unloads--;
      });
    });
  }

  /** The server has taken an entry, but its answer has not reached the records that show it. */
  showAccepted(entry: Entry, ids: Ids): void {
    const { overlay } = this.display;
    const stamp = overlay.cache.timeline.stamp();
    const byLid = new Map(ids);
    overlay.write(() => {
      for (const { record } of entry.layer.changes) {
        const id = byLid.get(identifierOf(record).lid);
        if (id && record.isLoaded) identify(record, id);
        else if (id) record.id = id;
      }
      noteLayerAccepted(overlay.server, entry.layer, stamp);
      this.display.hide(entry);
    });
  }

  /** This tab will not be able to store an answer any more, and no other need wait to find that out. */
  #releaseClaims(): void {
    const { session, tab } = this;
    const keys = [...this.claimed];
    const release: Work<void> = async (transaction) => {
      for (const key of keys)
        await revise(transaction, key, (row) => (row.claim?.tab === tab ? unclaimed(row, true) : undefined));
    };
    if (keys.length) session.commit(release).then(() => this.announce(keys), noop);
  }

  #hear({ keys, accepted }: Message): void {
    if (keys) return void this.refresh(keys);
    const [key, ids] = accepted!;
    const entry = this.display.entries.get(key);
    // A save of this tab that was taken over has yet to show its entry, and then learns of this from the disk.
    if (entry || !this.claimed.has(key)) this.#finished.add(key);
    // Its tab may close before it has removed the row.
    this.#leftovers.set(key, accepted!);
    this.unresolved.delete(key);
    // The entries that name its records by `lid` can show now.
    if (!entry) return void (ids.length && this.refresh([]));
    this.showAccepted(entry, ids);
    this.onChange(true);
  }

  #inTurn(step: () => Promise<void>): Promise<void> {
    const { session } = this;
    this.#following = this.#following.then(step).catch((error: unknown) => {
      if (session.isStopped) return;
      this.isOutOfDate ||= error instanceof Hang;
      session.failed(error);
    });
    host.wait?.(this.#following);
    return this.#following;
  }
}
