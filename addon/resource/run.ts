// JavaScript does not tell which async function a call comes from. So a request counts as a run's own if it is made
// before the function's first `await`, or has its signal, or is made while the function may be going on.
import type { Cache } from '../core/cache/cache.ts';
import type { RecordType } from '../core/cache/record-type.ts';
import { type Activity, activity, type AskedRead } from '../core/reads/activity.ts';
import { interceptors } from '../core/reads/intercept.ts';
import { contextOf } from '../core/requests/context.ts';
import { Attachment } from '../core/support/attachment.ts';
import { WeakCollection } from '../core/support/weak-collection.ts';

export interface RunListener {
  /** One of its reads has gone stale. */
  stale(): void;
  /** The store that it read from has been destroyed. */
  orphaned(): void;
}

/** The run whose function has yet to reach an `await`. */
let calling: Run | undefined;
const runsOut = new Set<Run>();

/** The runs that have read from a cache. They are held weakly, so that a resource which the app drops is freed. */
const readers = new Attachment((cache: Cache) => {
  const runs = new WeakCollection<Run>();
  interceptors.of(cache).push({
    clearing: () => contextOf(cache).isDestroyed && runs.forEach((run) => run.listener?.orphaned()),
  });
  return runs;
});

/** A write makes these stale. The others need an `invalidate`. */
const isList = ({ requestType, singular }: AskedRead) => !singular && /^(query|findAll)/.test(requestType);

/** One call of a resource's function, and what that asks of the store. */
export class Run {
  /** It has none once another run has taken its place. */
  listener: RunListener | undefined;
  /** Whether a write began while it waited for something other than the store. That may or may not be its own. */
  hasDoubtfulWrite = false;

  readonly #controller = new AbortController();
  readonly #reads: AskedRead[] = [];
  /** The types of each of its writes that is out. */
  readonly #writes = new Set<RecordType[]>();
  #readsOut = 0;
  #isResuming = false;
  #isTakingAnswer = false;

  /** With `ownsDoubtfulWrites`, it is the repeat of a run that had one, which must not be repeated for ever. */
  constructor(
    listener: RunListener,
    private readonly ownsDoubtfulWrites: boolean,
  ) {
    this.listener = listener;
  }

  get isOut(): boolean {
    return runsOut.has(this);
  }

  /** Whether what changes in the store now is this run's doing. */
  get isActing(): boolean {
    return this.#isTakingAnswer || this.#writes.size > 0 || this.#isGoingOn;
  }

  get #isGoingOn(): boolean {
    return calling === this || (this.isOut && this.#isResuming && !this.#readsOut);
  }

  async call<T>(run: (context: { signal: AbortSignal }) => T): Promise<Awaited<T>> {
    const outer = calling;
    runsOut.add(this);
    // eslint-disable-next-line @typescript-eslint/no-this-alias -- the store's hooks must find it
    calling = this;
    try {
      return run({ signal: this.#controller.signal }) as Awaited<T>;
    } finally {
      calling = outer;
    }
  }

  end(): void {
    runsOut.delete(this);
  }

  cancel(): void {
    this.listener = undefined;
    if (runsOut.delete(this)) this.#controller.abort();
  }

  #resume(): void {
    if (!this.#isResuming) setTimeout(() => (this.#isResuming = false));
    this.#isResuming = true;
  }

  #addRead(read: AskedRead, answering: Promise<unknown>): void {
    const { cache } = read.type;
    if (!this.#reads.some(({ type }) => type.cache === cache)) readers.of(cache).add(this);
    this.#reads.push(read);
    // Not at once, since the function may make more reads before it awaits this one.
    void Promise.resolve().then(() => this.#readsOut++);
    const end = () => {
      this.#readsOut--;
      this.#resume();
    };
    answering.then(end, end);
  }

  #addWrite(types: RecordType[], ended: Promise<unknown>): void {
    this.#writes.add(types);
    const end = () => {
      this.#writes.delete(types);
      this.#resume();
    };
    ended.then(end, end);
  }

  #isMadeStale(type: RecordType, records?: boolean): boolean {
    if (!records && [...this.#writes].flat().some((own) => (own.source ?? own) === type)) return false;
    return this.#reads.some((read) => (records || isList(read)) && type.isA(read.type));
  }

  static readonly hooks: Required<Activity> = {
    read(read, answering) {
      const runs = [...runsOut];
      const known = calling ?? runs.find((run) => run.#controller.signal === read.signal);
      // To take another's read for its own costs a run at worst a needless repeat.
      for (const run of known ? [known] : runs.filter((run) => run.#isResuming || !run.#readsOut))
        run.#addRead(read, answering);
    },

    answer({ key }) {
      for (const run of runsOut) {
        if (!run.#reads.some((read) => read.key === key)) continue;
        run.#isTakingAnswer = true;
        void Promise.resolve().then(() => (run.#isTakingAnswer = false));
      }
    },

    write(types, ended) {
      for (const run of calling ? [calling] : runsOut) {
        const isDoubtful = !run.#isGoingOn && !run.#readsOut && run.#reads.length > 0;
        run.hasDoubtfulWrite ||= isDoubtful;
        if (run.#isGoingOn || (isDoubtful && run.ownsDoubtfulWrites)) run.#addWrite(types, ended);
      }
    },

    stale(type, records) {
      readers.peek(type.cache)?.forEach((run) => run.#isMadeStale(type, records) && run.listener?.stale());
    },
  };
}

Object.assign(activity, Run.hooks);
