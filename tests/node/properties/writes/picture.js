import { partsOf, targetOf, typeOf } from './facts.js';

/**
 * What the user wants, in the store and in the draft: for each fact, the last value that they gave it there.
 * It never asks the store anything.
 */
export class Picture {
  /** By place, then by fact: `{ fact, value, place, at }`. One that `isOpen` may end as any value the fact has had. */
  wishes = { store: new Map(), draft: new Map() };
  /** By fact: each value that it was given, as `{ value, by, at, isServed }`. */
  #history = new Map();
  #database;
  #clock = 0;

  constructor(database) {
    this.#database = database;
    for (const [fact, value] of database.facts) this.#history.set(fact, [{ value, isServed: true }]);
  }

  now() {
    return ++this.#clock;
  }

  historyOf(fact) {
    if (!this.#history.has(fact)) this.#history.set(fact, [{ value: null, isServed: true }]);
    return this.#history.get(fact);
  }

  wish(place, fact, value) {
    const wish = { fact, value, place, by: place, at: this.now() };
    this.wishes[place].set(fact, wish);
    this.historyOf(fact).push(wish);
  }

  /** The server has taken a value from `'store'`, `'draft'`, `'action'` or `'other'`, the second writer. */
  served(fact, value, by, request) {
    const isLost = request?.answer.isLost;
    this.historyOf(fact).push({ value, by, request, isLost, isServed: true, at: this.now() });
  }

  open(place, fact) {
    this.wishes[place].set(fact, { fact, place, isOpen: true, at: this.now() });
  }

  /** Opens the wishes that `matches` picks. */
  release(place, matches) {
    for (const wish of this.wishes[place].values()) if (!wish.isOpen && matches(wish)) this.open(place, wish.fact);
  }

  /**
   * Whether a wish must still be shown, and must reach the server. An edit ends when the fact comes to have its
   * value, so after that someone else may have the last word.
   */
  isFirm(wish) {
    if (!wish || wish.isOpen) return false;
    // The store knows nothing of what the draft has not saved.
    const seen = this.historyOf(wish.fact).filter(({ place }) => place !== 'draft' || wish.place === 'draft');
    // To take a task out of a project is done once that no longer lists it, wherever someone else has put it.
    if (!wish.value && wish.fact.endsWith('.project') && seen.some(({ by }) => by === 'other')) return false;
    // To delete an embedded one is to take it out.
    const moves =
      this.#database.cascades && typeOf(wish.fact) === 'task'
        ? this.historyOf(`${partsOf(wish.fact).key}.project`)
        : [];
    if (
      !wish.value &&
      wish.fact.endsWith('.exists') &&
      moves.some(({ by, isServed, value }) => by === 'other' || (isServed && by && !value))
    )
      return false;
    // Any other edit to none is done once the record that the app knew of there has been deleted.
    const hasFallen = ({ value }) => targetOf(wish.fact, value) && !this.stands('store', targetOf(wish.fact, value));
    if (!wish.value && seen.some(({ by }) => by === 'other') && seen.some(hasFallen)) return false;
    const first = seen.findIndex(({ value }) => value === wish.value);
    const isMet = seen.some((event) => event !== wish && event.value === wish.value);
    return !isMet || seen.slice(first).every(({ by }) => !by || by === wish.place);
  }

  firmIn(place) {
    return [...this.wishes[place].values()].filter((wish) => this.isFirm(wish));
  }

  wishFor(place, fact) {
    return this.wishes[place].get(fact) ?? this.wishes.store.get(fact);
  }

  /** Whether the server has the record, or the user is waiting to create it. */
  stands(place, key) {
    const { rows } = this.#database;
    return rows.has(key) ? this.#database.has(key) : this.wishFor(place, `${key}.exists`)?.value === true;
  }

  /** A wish goes with its record, or with the one that it names. A draft keeps its input, though: that is `stranded`. */
  releaseFallen() {
    const stranded = [];
    for (const place of ['store', 'draft']) {
      this.release(place, (wish) => {
        const { key, field } = partsOf(wish.fact);
        if (field === 'exists' && !wish.value) return false;
        if (field !== 'exists' && this.wishFor(place, `${key}.exists`)?.value === null) return true;
        const fallen = [key, targetOf(wish.fact, wish.value)].find((other) => other && !this.stands(place, other));
        if (fallen && place === 'draft') stranded.push({ ...wish, fallen });
        return fallen;
      });
    }
    // An edit of the store that named such a record now says none.
    for (const fact of this.wishes.store.keys()) {
      const history = this.historyOf(fact);
      const target = targetOf(fact, history.findLast(({ by, isServed }) => by === 'store' && !isServed)?.value);
      if (target && !partsOf(fact).member && !this.stands('store', target))
        history.push({ value: null, by: 'store', at: this.now() });
    }
    return stranded;
  }

  isUnsent({ fact, value, at }) {
    return this.historyOf(fact).every((event) => event.at === at || event.value !== value);
  }

  /** What a save that is called now may carry: by fact, the wishes that it could come from. */
  intentOf(place) {
    const intent = new Map([...this.wishes.store].map(([fact, wish]) => [fact, [wish]]));
    for (const [fact, wish] of place === 'draft' ? this.wishes.draft : []) {
      // A save that cannot name a new record sends what lies under that.
      const isSendable = !fact.endsWith('.contact') || !wish.value || this.#database.rows.has(wish.value);
      intent.set(fact, this.isFirm(wish) && isSendable ? [wish] : [wish, ...(intent.get(fact) ?? [])]);
    }
    return intent;
  }
}
