import type { Change } from '../core/cache/change.ts';
import type { RecordState } from '../core/cache/record-state.ts';
import type { RecordType } from '../core/cache/record-type.ts';
import { serializerOf } from '../core/requests/context.ts';
import { recordErrors } from '../core/requests/record-errors.ts';
import { errorLocator } from '../core/serializers/error-paths.ts';
import { Problem } from '../core/support/problem.ts';
import { noop, same } from '../core/support/values.ts';
import type { StoredIdentifier } from '../persist/change-table.ts';
import { importChange, newStateNamed, stateNamed } from '../persist/changes.ts';
import type { Session } from '../persist/session.ts';
import { Entries } from './entries.ts';
import type { Entry } from './entry.ts';
import { Overlay } from './overlay/overlay.ts';
import type { EntryRow } from './rows.ts';

/** Keeps the store's records and the list of entries in step with the entries' rows. */
export class Display {
  readonly entries: Entries;
  readonly overlay: Overlay;
  /** Runs when the app has unloaded a record that an entry needs. */
  onUnload: (entries: Entry[], state?: RecordState) => void = noop;
  readonly #watched = new Set<RecordType>();

  constructor(private readonly session: Session) {
    this.overlay = new Overlay(session.cache);
    this.entries = new Entries(this.overlay.server);
  }

  /** Shows an entry, or its new changes in the place of its old. Call it inside `Overlay#write`. */
  show(entry: Entry, changes: Change[], write?: () => void): void {
    const before = entry.layer;
    entry.layer = { key: entry.key, changes };
    // While its records are all there.
    const { touched, named } = this.entries.set(entry);
    this.overlay.lay(entry.layer, write);
    this.overlay.lift(before);
    for (const { type } of [...touched, ...named]) this.#watch(type);
  }

  /** The same from its row, once the records that it names have been restored. */
  showRow(entry: Entry): void {
    const { session, overlay } = this;
    const { cache } = session;
    const stored = entry.row.changes;
    for (const { record, operation } of stored)
      if (operation === 'create' && !this.#deleted(record)) newStateNamed(cache, record);

    const find = (identifier: StoredIdentifier) => this.find(identifier);
    const unfit: string[] = [];
    const changes = stored.flatMap((one) => {
      const state = find(one.record);
      if (!state || (!state.isLoaded && !overlay.server.deletions.of(state))) {
        unfit.push(one.record.type);
        return [];
      }
      const imported = importChange(session, state, one, find);
      for (const name of one.operation === 'delete' ? [] : Object.keys(imported.unfit))
        unfit.push(`${one.record.type}.${name}`);
      return imported.change;
    });
    // Without its first record, the rest has no request to go with.
    this.show(entry, changes.length < stored.length ? [] : changes);
    entry.misfit = unfit.length
      ? new Problem(
          `The change of ${unfit.join(', ')} no longer fits the app's models, or names a record that was discarded`,
        )
      : undefined;
  }

  /** The record of that name, even if an entry has deleted it. Call it inside a batch. */
  find(identifier: StoredIdentifier): RecordState | undefined {
    return this.#deleted(identifier) ?? stateNamed(this.session.cache, identifier);
  }

  /** Takes in a newer row whose changes are the same. */
  setRow(entry: Entry, row: EntryRow): void {
    const before = entry.row;
    entry.row = row;
    if (row.error?.message !== before.error?.message) entry.cause = undefined;
    entry.changed();
    if (row.inverses && this.entries.has(entry)) this.overlay.write(() => this.entries.set(entry));
    if (!same(row.messages, before.messages, true)) this.showMessages(entry);
  }

  showMessages({ row, layer }: Entry): void {
    this.overlay.write(() => {
      for (const { record } of layer.changes) recordErrors.peek(record)?.reset();
      for (const [index, key, message] of row.messages ?? []) {
        const state = layer.changes[index]?.record;
        if (state)
          recordErrors.of(state).add(key, [message], errorLocator(serializerOf(state.type), state.type.model)(key));
      }
    });
  }

  /** Shows what the server has in an entry's place. */
  hide(entry: Entry): void {
    this.overlay.write(() => {
      if (entry.row.error) for (const { record } of entry.layer.changes) recordErrors.peek(record)?.reset();
      this.entries.delete(entry);
      this.overlay.lift(entry.layer);
    });
    // A record that is back is another state, on which the other entries must show.
    const back = entry.layer.changes.filter(
      ({ record, operation }) =>
        operation === 'delete' &&
        !this.overlay.server.deletions.of(record) &&
        (record.type.peek(record.id!) || this.entries.isCreated(record)),
    );
    if (back.length) this.onUnload(back.flatMap(({ record }) => this.entries.about(record)));
  }

  /** The record of that name, if another entry has deleted it. */
  #deleted({ type, id, lid }: StoredIdentifier): RecordState | undefined {
    const { deletions } = this.overlay.server;
    return ((id && deletions.named(type, id)) || (lid && deletions.withLid(lid)) || undefined)?.state;
  }

  #watch(type: RecordType): void {
    if (this.#watched.has(type)) return;
    this.#watched.add(type);
    type.observers.push({
      removed: (state) => {
        const entries = this.overlay.server.isWriting ? [] : this.entries.about(state);
        if (entries.length) this.onUnload(entries, state);
      },
    });
  }
}
