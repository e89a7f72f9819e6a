// Tells whether the tab that has claimed a row is still there.
import { entryOf, noop } from '../core/support/values.ts';
import type { Session } from './session.ts';

/** How long a tab has to answer or, if it is closing, to let go of its lock. */
const GRACE = 500;

const lockOf = (tab: string) => `ember-larder:${tab}`;

class Presence {
  /** Names this page in the rows that it claims. */
  readonly tab = Math.random().toString(36).slice(2) + Date.now().toString(36);
  /** Wait for this before a claim, or another tab could take this one for closed. */
  readonly ready: Promise<void>;
  /** Missing on plain HTTP, and refused in some frames. */
  #locks: LockManager | undefined = globalThis.navigator?.locks;
  readonly #answered = new Set<unknown>();

  constructor(private readonly session: Session) {
    let release = noop;
    const released = new Promise<void>((resolve) => (release = resolve));
    session.listeners.push({
      // A turn later, when its last writes have begun.
      stopping: () => void Promise.resolve().then(() => session.ended!.then(release)),
      heard: (topic, tab) => {
        if (topic === 'ping' && tab === this.tab) session.post('pong', tab);
        if (topic === 'pong') this.#answered.add(tab);
      },
    });
    this.ready = new Promise((held) => {
      if (!this.#locks || session.isStopped) return held();
      const hold = () => {
        held();
        return released;
      };
      this.#locks.request(lockOf(this.tab), hold).catch(() => {
        this.#locks = undefined;
        held();
      });
    });
  }

  /** With no Web Locks, a tab that does not answer may be closed or only frozen, and is `silent`. */
  async stateOf(tab: string): Promise<'open' | 'closed' | 'silent'> {
    await this.ready;
    if (tab === this.tab) return 'open';
    if (this.#locks) {
      const waiting = new AbortController();
      const timer = setTimeout(() => waiting.abort(), GRACE);
      const asking = this.#locks.request(lockOf(tab), { mode: 'shared', signal: waiting.signal }, noop);
      const [{ status }] = await Promise.allSettled([asking]);
      clearTimeout(timer);
      return status === 'fulfilled' ? 'closed' : 'open';
    }
    this.#answered.delete(tab);
    this.session.post('ping', tab);
    await new Promise((done) => setTimeout(done, GRACE));
    return this.#answered.has(tab) ? 'open' : 'silent';
  }
}

const presences = new WeakMap<Session, Presence>();

/** Made on first use, since a page that holds a lock is kept out of the back-forward cache. */
export const presenceOf = (session: Session): Presence => entryOf(presences, session, () => new Presence(session));
