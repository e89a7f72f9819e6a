import { maybeStateOf } from '../core/cache/record-state.ts';
import { type Interceptor, interceptors } from '../core/reads/intercept.ts';
import { unwrap } from '../core/relationships/async.ts';
import type { Model } from '../core/schema/public-types.ts';
import { host } from '../core/support/host.ts';
import { Problem } from '../core/support/problem.ts';
import { kindOf, noop } from '../core/support/values.ts';
import { saveInterceptors } from '../core/writes/intercept.ts';
import { dropAliases } from '../persist/aliases.ts';
import type { Work } from '../persist/database.ts';
import type { Session } from '../persist/session.ts';
import { sessionOf, type Storage } from '../persist/storage.ts';
import { Omissions } from '../stored/omissions.ts';
import { installPing } from './adapter-hooks.ts';
import { takeOverUnresolved } from './claim.ts';
import { conflictsIn } from './conflicts.ts';
import { discardEntry, retryEntry } from './decisions.ts';
import { Display } from './display.ts';
import type { Entry } from './entry.ts';
import { Intake } from './intake.ts';
import { isOffline, Network } from './network.ts';
import { creates } from './rows.ts';
import { Sender } from './sender.ts';
import { StoredEntries } from './stored-entries.ts';

export interface OutboxOptions {
  /** The models whose saves never wait. */
  omit?: readonly string[];
}

const DAY = 86_400_000;

const sessionsWithOutbox = new WeakSet<Session>();

/** Keeps the saves that cannot reach the server on disk, shows them as saved, and sends them when it can. */
export class Outbox {
  readonly #display: Display;
  readonly #sender: Sender;

  constructor(storage: Storage, options: OutboxOptions = {}) {
    const session = sessionOf(storage, 'new Outbox()');
    const { cache } = session;
    const omissions = new Omissions(cache, options?.omit);
    const field = options?.omit?.find((name) => name.includes('.'));
    if (field) throw new Problem(`An outbox omits whole models, not '${field}'. Give fields to the omit of persist()`);
    if (sessionsWithOutbox.has(session)) throw new Problem('This storage has an outbox already');
    sessionsWithOutbox.add(session);
    installPing();

    const display = new Display(session);
    const stored: StoredEntries = new StoredEntries(session, display, {
      retry: (entry) => awaited(retryEntry(stored, entry).then(() => sender.send())),
      // What it has held back can go now.
      discard: (entry) => awaited(discardEntry(stored, entry).then(() => void sender.wake())),
      conflictsOf: ({ layer }) => conflictsIn(display.overlay.server, layer),
    });
    const network = new Network(() => sender.reached());
    const sender: Sender = new Sender(stored, network);
    this.#display = display;
    this.#sender = sender;
    if (session.isStopped) return;

    // A save whose page has died shows from the start, too.
    const ready = stored.refresh().then(() => takeOverUnresolved(stored));
    session.preparations.push(ready);
    void ready.then(() => {
      stored.onChange = (hasLeft) => (hasLeft ? void sender.wake() : sender.later());
      void sender.wake();
      // Long after any tab could still be about to name one of their records.
      const sweep: Work<void> = (transaction) => dropAliases(transaction, Date.now() - DAY);
      session.database.transact(sweep, { isWrite: true }).catch(noop);
    });

    const waiting = ({ row }: Entry, error?: unknown) => {
      // A create that got no answer is settled at once, so that the user knows.
      const isHopeful = error ? row.isLost && creates(row) : !isOffline() && network.isReachable !== false;
      if (isHopeful) void sender.wake();
      else sender.later(error);
    };
    connect(session, new Intake({ stored, network, omissions, ready, waiting }), network, sender, display);
  }

  /** @internal Keeps Vue from wrapping it. */
  get __v_skip(): boolean {
    return true;
  }

  /** Oldest first. Tracked. */
  get entries(): readonly Entry[] {
    return this.#display.entries.watched;
  }

  /** Whether a 401 has come. Nothing is sent until `send()` is called. Tracked. */
  get isPaused(): boolean {
    return this.#sender.isPaused;
  }

  /** The oldest entry that changes a record, or a draft's copy of it. Tracked. */
  entryFor(record: Model): Entry | null {
    const state = maybeStateOf(unwrap(record))?.current;
    if (!state) throw new Problem(`outbox.entryFor() takes a record, but got ${kindOf(record)}`);
    return this.#display.entries.watchedOf(state.source ?? state)[0] ?? null;
  }

  /** Tries now, and resolves when nothing more can be sent. */
  send(): Promise<void> {
    return this.#sender.send();
  }
}

function awaited<T>(promise: Promise<T>): Promise<T> {
  host.wait?.(promise);
  // A promise of its own, so that a rejection which the app ignores is still reported.
  return promise.then();
}

/** Has the outbox hear of the store's saves and reads, and of the network, until its storage stops. */
function connect(session: Session, intake: Intake, network: Network, sender: Sender, display: Display): void {
  const { cache } = session;
  const reads: Interceptor = {
    watch: (_question, answering) =>
      void answering.then(
        () => network.note(),
        (error) => network.note(error),
      ),
  };
  const wake = () => void sender.wake();
  const doubt = () => (network.isReachable = false);
  const ofSaves = saveInterceptors.of(cache);
  ofSaves.outbox = intake;
  interceptors.of(cache).push(reads);
  globalThis.addEventListener?.('online', wake);
  globalThis.addEventListener?.('offline', doubt);

  session.listeners.push({
    stopping() {
      globalThis.removeEventListener?.('online', wake);
      globalThis.removeEventListener?.('offline', doubt);
      sender.stop();
      interceptors.of(cache).splice(interceptors.of(cache).indexOf(reads), 1);
      void intake.idle.then(() => ofSaves.outbox === intake && (ofSaves.outbox = undefined));
      // They are on disk, but nothing would send them or keep them in order here.
      display.overlay.write(() => [...display.entries.all].reverse().forEach((entry) => display.hide(entry)));
    },
  });
}
