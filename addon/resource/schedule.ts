// When a resource runs again by the clock or for the page's sake. Outside a browser there is no page.

export interface ScheduleOptions {
  /** Polls this many milliseconds after each run has ended, while the page is visible. */
  every?: number;
  /** Runs again when the user comes back to the page. */
  onFocus?: boolean;
  /** Runs again when the browser is back online. */
  onReconnect?: boolean;
}

/** A timer that is given more fires at once. */
const MAX_DELAY = 2 ** 31 - 1;

const isHidden = (): boolean => !!globalThis.document?.hidden;

export class Schedule {
  readonly #every: number | undefined;
  readonly #poll: () => void;
  readonly #listening = new AbortController();
  #timer: ReturnType<typeof setTimeout> | undefined;
  #isDue = false;

  constructor({ every, onFocus, onReconnect }: ScheduleOptions, refresh: (isNews?: boolean) => void) {
    const on = (target: EventTarget | undefined, name: string, listener: () => unknown) =>
      target?.addEventListener?.(name, listener, { signal: this.#listening.signal });
    const ifVisible = () => isHidden() || refresh();

    this.#every = every;
    this.#poll = () => {
      this.#isDue = true;
      ifVisible();
    };
    if (every || onFocus) on(globalThis.document, 'visibilitychange', () => (onFocus || this.#isDue) && ifVisible());
    if (onFocus) on(globalThis, 'focus', ifVisible);
    // A run that is out began with no network.
    if (onReconnect) on(globalThis, 'online', () => refresh(true));
  }

  runBegan(): void {
    this.#isDue = false;
    clearTimeout(this.#timer);
  }

  runEnded(): void {
    if (this.#every) this.#timer = setTimeout(this.#poll, Math.min(this.#every, MAX_DELAY));
  }

  stop(): void {
    clearTimeout(this.#timer);
    this.#listening.abort();
  }
}
