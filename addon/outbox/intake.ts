import type { Change } from '../core/cache/change.ts';
import { recordChanged } from '../core/cache/changes.ts';
import { uniqueName } from '../core/cache/identifiers.ts';
import type { RecordState } from '../core/cache/record-state.ts';
import { host } from '../core/support/host.ts';
import { Problem } from '../core/support/problem.ts';
import { noop } from '../core/support/values.ts';
import type { Attempt, SaveInterceptor, SaveRequest } from '../core/writes/intercept.ts';
import type { PendingSave } from '../core/writes/pending-save.ts';
import { isLost } from '../core/writes/send.ts';
import type { Work } from '../persist/database.ts';
import { presenceOf } from '../persist/presence.ts';
import type { Session } from '../persist/session.ts';
import type { Omissions } from '../stored/omissions.ts';
import { encode } from '../stored/values.ts';
import { CLAIM_LIFETIME, ifClaimedBy, keepClaim, newClaim, takeOverSavesOf } from './claim.ts';
import { type Carried, carriedBy, closingPartOf, exportCarried } from './describe.ts';
import type { Entry } from './entry.ts';
import { EntryEditor } from './entry-editor.ts';
import { letWait } from './let-wait.ts';
import { addIdempotencyKey, waitsForKey } from './idempotency.ts';
import { inversesByRow, inversesOf, inversesSentBy, rememberInverses } from './inverses.ts';
import { isOffline, isPassing, type Network } from './network.ts';
import { type EntryRow, table } from './rows.ts';
import type { StoredEntries } from './stored-entries.ts';

/** What the intake needs of the rest of the outbox. */
export interface IntakeParts {
  stored: StoredEntries;
  network: Network;
  omissions: Omissions;
  /** Resolves once the stored entries show. */
  ready: Promise<unknown>;
  /** A save has begun to wait, perhaps after failing with this error. */
  waiting(entry: Entry, error?: unknown): void;
}

/** One `saveAll`. */
interface Group {
  name: string;
  steps: Expected[];
  /** The row of each record's last step. */
  keys: Map<RecordState, string>;
  /** Whether a step has been left on disk for the next page, where no entry of this one shows it. */
  isHandedOn?: boolean;
}

/** A step of a `saveAll`, which is stored before its turn has come. */
interface Expected {
  key: string;
  group: Group;
  /** Resolves with whether it is on disk. */
  stored?: Promise<boolean>;
  /** Whether its turn has come. */
  hasBegun?: boolean;
}

/** A first try must wait after all. */
const BEHIND = new Error();

/** Stores each save before it is sent, and lets it wait if it cannot be. */
export class Intake implements SaveInterceptor {
  readonly #expected = new WeakMap<PendingSave, Expected>();

  /** Resolves when the steps that have been stored ahead have ended. */
  idle: Promise<unknown> = Promise.resolve();

  constructor(private readonly parts: IntakeParts) {}

  expect(saves: PendingSave[], isAtomic: boolean): void {
    if (isAtomic || saves.length < 2 || saves[0]!.capture.editor instanceof EntryEditor) return;
    const { stored } = this.parts;
    if (stored.session.isStopped) return;
    const group: Group = { name: uniqueName(), steps: [], keys: new Map() };
    // A step can name only the new records of those before it.
    const created = new Set<RecordState>();
    const rows = saves.map((save) => {
      const key = stored.nextKey();
      const carried = carriedBy([save], created);
      for (const one of carried.filter(({ change }) => change.operation === 'create')) {
        if (created.has(one.change.record)) one.change = closingPartOf(one.change, created);
        created.add(one.change.record);
      }
      for (const { change } of carried) group.keys.set(change.record, key);
      group.steps.push({ key, group });
      this.#expected.set(save, group.steps.at(-1)!);
      stored.claimed.add(key);
      return [key, this.#rowOf([save], carried, false)] as const;
    });
    // If the page dies half way, the next finds the rest. A step that is never tried must not be left for it.
    const put: Work<void> = async (transaction) =>
      rows.forEach(([key, row]) => row && table.put(transaction, key, row));
    const writing = presenceOf(stored.session).ready.then(() => stored.commit(put));
    for (const [index, save] of saves.entries()) {
      this.#expected.get(save)!.stored = writing.then(
        () => !!rows[index]![1],
        () => false,
      );
      const drop: Work<void> = async (transaction) => table.delete(transaction, rows[index]![0]);
      const dropping = Promise.all([writing, save.turn.ended])
        .then(() => (this.#expected.has(save) ? stored.session.commit(drop) : undefined))
        .catch(noop);
      host.wait?.(dropping);
    }
    this.idle = Promise.all([this.idle, ...saves.map(({ turn }) => turn.ended)]).then(noop);
  }

  checkAction(states: RecordState[]): void {
    const waiting = states.find((state) => this.parts.stored.display.entries.of(state).length);
    if (waiting) throw new Problem(`${waiting} has a change that waits in the outbox, so this request cannot be sent`);
  }

  async deliver(request: SaveRequest, attempt: Attempt): Promise<void> {
    const { saves } = request;
    const { editor } = saves[0]!.capture;
    if (editor instanceof EntryEditor) return editor.deliver(request, attempt);

    const { stored, ready } = this.parts;
    const { session } = stored;
    await Promise.all([ready, presenceOf(session).ready]);
    const expected = this.#expected.get(saves[0]!);
    if (expected) expected.hasBegun = true;
    if (stored.unresolved.size) await takeOverSavesOf(stored, saves);
    const carried = carriedBy(saves);
    const changes = carried.map(({ change }) => change);
    const isBehind =
      expected?.group.isHandedOn || stored.display.entries.before(changes, expected && [expected.group.name]).size > 0;
    const isTried = !isBehind && !isOffline();
    const mustPing = this.#mustPing(changes);
    const row = this.#rowOf(saves, carried, isTried && !mustPing && !waitsForKey(undefined, saves));
    if (row && request.isAtomic) row.operations = operationsIn(saves);
    // Nothing can make it fail once it is on disk.
    if (row && !isTried) row.isUnresolved = undefined;
    const entry = row && stored.createEntry(expected?.key ?? stored.nextKey(), row);

    const isStored = !!entry && (await this.#store(entry, carried, expected));
    // Any page may send a step that was stored ahead, so this one must not unless it could say so on the disk.
    if (!entry || !(isStored || (await expected?.stored))) {
      for (const save of saves) save.turn.checkNotCleared();
      if (isBehind)
        throw new Problem(`${changes[0]!.record} cannot wait in the outbox, and must go after a change that does`);
      return attempt(request);
    }
    this.#expected.delete(saves[0]!);
    const trying =
      isTried && isStored
        ? this.#tryFirst(entry, request, carried, attempt, mustPing, expected)
        : Promise.resolve({ error: undefined });
    const failure = await trying.catch(async (error: unknown) => {
      await this.#dropRefused(entry, expected);
      throw error;
    });
    if (!failure) return;
    // The user has signed out meanwhile. It is on disk for their next page, which may have begun already.
    if (session.isStopped) {
      if (expected) expected.group.isHandedOn = true;
      return stored.announce([entry.key]);
    }
    await letWait(stored, entry, saves, isLost(failure.error));
    entrust(session, carried, false);
    this.parts.waiting(entry, failure.error);
  }

  /** With it go the steps that were stored ahead, or a page that dies now would leave half a move for the next to send. */
  async #dropRefused({ key }: Entry, expected: Expected | undefined): Promise<void> {
    const ahead = expected?.group.steps.filter(({ hasBegun }) => !hasBegun) ?? [];
    for (const step of ahead) step.stored = undefined;
    const dropAhead: Work<void> = async (transaction) => ahead.forEach((step) => table.delete(transaction, step.key));
    await this.parts.stored.updateAll([[key, () => null]], dropAhead).catch(noop);
  }

  #mustPing(changes: Change[]): boolean {
    return this.parts.network.isReachable === false && changes.some(({ operation }) => operation === 'create');
  }

  /** It is `undefined` for saves that may not wait. */
  #rowOf(saves: PendingSave[], carried: Carried[], hasLeft: boolean): EntryRow | undefined {
    const { stored, omissions } = this.parts;
    const { queue, adapterOptions } = saves[0]!.options;
    const group = this.#expected.get(saves[0]!)?.group.name;
    if (queue === false || !carried.length || carried.some(({ change }) => omissions.hasType(change.record.type)))
      return undefined;
    try {
      const changes = exportCarried(stored.session, carried);
      return (
        changes && {
          revision: 0,
          edition: 0,
          changes,
          adapterOptions: adapterOptions && encode(adapterOptions, true),
          groups: group ? [group] : undefined,
          inverses: inversesSentBy(carried),
          claim: newClaim(stored.tab, hasLeft),
          isUnresolved: true,
        }
      );
    } catch {
      return undefined;
    }
  }

  /** Returns whether it is on disk. A stored draft gives its changes up in the same transaction. */
  async #store({ key, row }: Entry, carried: Carried[], expected: Expected | undefined): Promise<boolean> {
    const { stored } = this.parts;
    const { session, tab, claimed } = stored;
    const states = carried.map(({ change }) => change.record);
    const isAhead = !!expected && (await expected.stored);
    const put: Work<boolean> = async (transaction) => {
      if (isAhead) {
        // While the steps before it ran, another tab may have taken it over.
        const found = await table.get(transaction, key);
        if (found?.claim?.tab !== tab) return false;
        if (found.inverses) row.inverses = { ...row.inverses, ...found.inverses };
      }
      table.put(transaction, key, row);
      return true;
    };
    entrust(session, carried, true);
    claimed.add(key);
    const isStored = await stored.commit(put, states).catch(() => false);
    if (!isStored) entrust(session, carried, false);
    return isStored;
  }

  /** Resolves with nothing if the server has taken it, or with why it must wait. It rejects if the server has refused. */
  async #tryFirst(
    entry: Entry,
    request: SaveRequest,
    carried: Carried[],
    attempt: Attempt,
    mustPing: boolean,
    expected?: Expected,
  ) {
    const { stored, network } = this.parts;
    const changes = carried.map(({ change }) => change);
    const inverses = inversesOf(changes, stored.display.overlay.server);
    const stopClaiming = keepClaim(stored, entry.key);
    try {
      if (mustPing) {
        await network.ping(request.saves[0]!.capture);
        const claim = newClaim(stored.tab, !waitsForKey(entry.row, request.saves));
        const leave = ifClaimedBy(stored.tab, () => ({ claim }));
        if (!(await stored.update(entry, leave).catch(noop))) return {};
      }
      // A tab that was frozen until now may have lost its claim.
      if (Date.now() - entry.row.claim!.time > CLAIM_LIFETIME / 2 || stored.session.isStopped) return {};
      addIdempotencyKey(stored, entry, request.saves);
      // Another tab's change may have come to show meanwhile, and the request would carry it as if it were saved.
      const ask = () => (stored.display.entries.before(changes).size ? Promise.reject(BEHIND) : request.ask());
      await attempt({ saves: request.saves, ask, accept: (stamp) => request.accept(stamp) });
    } catch (error) {
      if (error === BEHIND) return {};
      network.note(error);
      if (isPassing(error)) return { error };
      entrust(stored.session, carried, false);
      throw error;
    } finally {
      stopClaiming();
    }
    network.note();
    entrust(stored.session, carried, false);
    rememberInverses(inverses, changes);
    await stored.finish(
      entry.key,
      changes,
      inversesByRow(inverses, ([state]) => expected?.group.keys.get(state)),
    );
    return undefined;
  }
}

/** Their changes come first. */
const operationsIn = (saves: PendingSave[]): number[] =>
  [...new Set(saves.map(({ capture }) => capture.state))].map((_, index) => index);

function entrust(session: Session, carried: Carried[], isEntrusted: boolean): void {
  for (const { holder, state, own } of carried.map(({ capture }) => capture)) {
    if (holder === state) continue;
    if (isEntrusted) session.entrusted.set(holder, own);
    else session.entrusted.delete(holder);
    holder.type.cache.batch(() => recordChanged(holder));
  }
}
