/** Time that passes only when the sequence says so, and random numbers that are the same on every run. */
export class Clock {
  now = 1_800_000_000_000;
  #timers = new Map();
  #lastId = 0;
  #seed = 1;

  /** Returns the function that puts the real ones back. */
  install() {
    const real = { setTimeout, clearTimeout, setInterval, clearInterval };
    const [now, random] = [Date.now, Math.random];
    const clear = (id) => void this.#timers.delete(id);
    Object.assign(globalThis, {
      setTimeout: (run, delay = 0) => this.#set(run, delay),
      setInterval: (run, delay) => this.#set(run, delay, true),
      clearTimeout: clear,
      clearInterval: clear,
    });
    Date.now = () => this.now;
    Math.random = () => (this.#seed = (this.#seed * 48271) % 0x7fffffff) / 0x7fffffff;
    return () => {
      Object.assign(globalThis, real);
      Date.now = now;
      Math.random = random;
    };
  }

  /** Runs the next timer that is due within `span`, and tells whether there was one. */
  runNext(span = 0) {
    let next;
    for (const timer of this.#timers.values()) if (timer.at <= this.now + span && !(next?.at <= timer.at)) next = timer;
    if (!next) return false;
    this.now = Math.max(this.now, next.at);
    if (next.period) next.at = this.now + next.period;
    else this.#timers.delete(next.id);
    next.run();
    return true;
  }

  #set(run, delay, isRepeated) {
    const id = ++this.#lastId;
    this.#timers.set(id, { id, run, at: this.now + delay, period: isRepeated && delay });
    return id;
  }
}
