import { AbortError } from '../core/adapters/errors.ts';
import { host } from '../core/support/host.ts';
import { Problem } from '../core/support/problem.ts';
import { batch, dirty, type Signal, track } from '../core/support/tracking.ts';
import { noop } from '../core/support/values.ts';
import { Watcher } from '../observe/watcher.ts';
import { Run } from './run.ts';
import { Schedule, type ScheduleOptions } from './schedule.ts';

export type ResourceFunction<T> = (context: { signal: AbortSignal }) => T | PromiseLike<T>;

export interface ResourceOptions extends ScheduleOptions {
  /** In Ember, the resource is destroyed with this. */
  owner?: object;
}

interface State<T> {
  value: T | undefined;
  error: (Error & { readonly status?: number }) | null;
  isLoading: boolean;
  isUpdating: boolean;
}

const abandoned = new FinalizationRegistry<Watcher>((watcher) => watcher.stop());

const isAbort = (error: unknown) => error instanceof AbortError || (error as Error | undefined)?.name === 'AbortError';

/** A read that keeps itself current, with its state for a template. */
export class Resource<T = unknown> {
  readonly #function: ResourceFunction<T>;
  readonly #options: ResourceOptions;
  readonly #state: State<T> = { value: undefined, error: null, isLoading: false, isUpdating: false };
  readonly #signals: { [Key in keyof State<T>]?: Signal } = {};
  /** Follows what the function reads before its first `await`. */
  readonly #inputs = Resource.#watcherFor(new WeakRef(this));
  #schedule: Schedule | undefined;
  #run: Run | undefined;
  /** Resolves when no run is out. */
  #idle: Promise<void> | undefined;
  #becomeIdle = noop;
  #hasResult = false;
  #isStale = false;
  #isDestroyed = false;

  constructor(run: ResourceFunction<T>, options: ResourceOptions = {}) {
    const { owner, every } = options;
    if (typeof run !== 'function') throw new Problem('A resource takes a function');
    if (every != null && !(every >= 0)) throw new Problem("A resource's 'every' is a number of milliseconds");
    this.#function = run;
    this.#options = options;
    abandoned.register(this, this.#inputs);
    if (owner) host.objects?.onDestroy?.(owner, () => this.destroy());
  }

  /** What a resource has read must not keep it alive. */
  static #watcherFor(reference: WeakRef<Resource>): Watcher {
    return new Watcher(() => {
      const resource = reference.deref();
      if (resource) resource.#inputChanged();
    });
  }

  /** The last result. It stays while the next loads, and after a failure. */
  get value(): T | undefined {
    return this.#read('value');
  }

  /** The last run's failure. */
  get error(): State<T>['error'] {
    return this.#read('error');
  }

  /** Whether a run is out, and there is no result yet. */
  get isLoading(): boolean {
    return this.#read('isLoading');
  }

  /** Whether a run is out. */
  get isUpdating(): boolean {
    return this.#read('isUpdating');
  }

  /** Keeps Vue from wrapping it in a proxy. */
  get __v_skip(): true {
    return true;
  }

  /** Runs it now, in place of any run that is out. Resolves when that has ended, even in a failure. */
  readonly reload = (): Promise<void> => {
    this.#start();
    return this.#idle ?? Promise.resolve();
  };

  /** Stops it for good. It keeps its last result. */
  readonly destroy = (): void => {
    this.#isDestroyed = true;
    this.#inputs.stop();
    this.#schedule?.stop();
    this.#run?.cancel();
    this.#rest({});
  };

  #read<Key extends keyof State<T>>(key: Key): State<T>[Key] {
    if (!this.#run || this.#inputs.isOutdated?.()) this.#start();
    this.#signals[key] = track(this.#signals[key]);
    return this.#state[key];
  }

  #show(changes: Partial<State<T>>): void {
    batch(() => {
      for (const key of Object.keys(changes) as (keyof State<T>)[]) {
        if (Object.is(this.#state[key], changes[key])) continue;
        this.#state[key] = changes[key] as never;
        dirty(this.#signals[key]);
      }
    });
  }

  #start(isRepeat?: boolean): void {
    if (this.#isDestroyed) return;
    const before = this.#run;
    const listener = { stale: () => this.#refresh(true), orphaned: this.destroy };
    const run = new Run(listener, !!isRepeat && before!.hasDoubtfulWrite);
    this.#run = run;
    this.#isStale = false;
    before?.cancel();
    this.#schedule ??= new Schedule(this.#options, (isNews) => this.#refresh(isNews));
    this.#schedule.runBegan();
    if (!this.#idle) {
      this.#idle = new Promise((resolve) => (this.#becomeIdle = resolve));
      host.wait?.(this.#idle);
    }
    batch(() => {
      this.#show({ isUpdating: true, isLoading: !this.#hasResult });
      this.#inputs
        .run(() => run.call(this.#function))
        .then(
          (value) => this.#finish(run, { value: value as T, error: null }),
          (error: Error) =>
            this.#finish(run, isAbort(error) ? {} : { error: error || new Problem('The resource failed') }),
        );
      this.#inputs.ignoreChanges();
    });
  }

  #finish(run: Run, outcome: Partial<State<T>>): void {
    if (!run.listener) return;
    run.end();
    this.#hasResult ||= 'value' in outcome;
    this.#schedule!.runEnded();
    if (this.#isStale) this.#repeatSoon(run);
    this.#rest(outcome);
  }

  #rest(outcome: Partial<State<T>>): void {
    this.#idle = undefined;
    this.#becomeIdle();
    this.#show({ ...outcome, isLoading: false, isUpdating: false });
  }

  #inputChanged(): void {
    const run = this.#run!;
    if (run.isActing && !this.#inputs.isOutdated?.()) return;
    // After the render that this change causes, which may destroy the owner.
    void Promise.resolve().then(() => this.#run === run && this.#start());
  }

  /** Runs again soon. A run that is out will do, unless there is news that it may lack. */
  #refresh(isNews?: boolean): void {
    const run = this.#run!;
    if (this.#isStale || (run.isOut && !isNews)) return;
    this.#isStale = true;
    if (!run.isOut) this.#repeatSoon(run);
  }

  /** In the next task, so that all that this one does costs one run. */
  #repeatSoon(run: Run): void {
    const repeated = new Promise((resolve) => setTimeout(resolve)).then(() => this.#run === run && this.#start(true));
    host.wait?.(repeated);
  }
}
