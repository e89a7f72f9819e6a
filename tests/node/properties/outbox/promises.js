// The promise of the outbox: a save that has resolved reaches the server once, or stays where the user can see it.
import assert from 'node:assert/strict';
import { UNREAD } from '../writes/app.js';
import { partsOf, targetOf } from '../writes/facts.js';

/** What the user has asked for, and what has become of it. It knows nothing of entries. */
export class Promises {
  /** Each has `fact`, `value` and its `call`, oldest first. */
  wishes = [];
  /** The facts that the second writer has changed. */
  changedByOther = new Set();

  constructor(database, { style }) {
    this.database = database;
    this.isEmbedded = style === 'embedded';
  }

  add(call, facts) {
    for (const [fact, value] of facts)
      this.wishes.push({ call, fact, value, isServed: this.database.get(fact) === value && !this.#isPending(fact) });
  }

  /** The server has changed a fact. Returns whether the user had asked for that, and it had not been done yet. */
  serve(fact, value) {
    const matching = this.wishes.filter((wish) => wish.fact === fact && wish.value === value);
    for (const wish of matching) wish.isServed = true;
    const unspent = matching.find(({ isSpent }) => !isSpent);
    if (unspent) unspent.isSpent = true;
    else this.undo(fact);
    // No tab knows yet of a save that another has begun, and whose answer may be lost.
    for (const wish of this.wishes)
      if (wish.fact === fact && !wish.call.outcome && wish.call.page !== unspent?.call.page) wish.isSpent = false;
    return !!unspent;
  }

  /** The server has what these wishes ask for, though no request had to change it. */
  noteMet(fact) {
    for (const wish of this.wishes) wish.isServed ||= wish.fact === fact && wish.value === this.database.get(fact);
  }

  /** Someone has written over a fact. An update whose answer was lost may then be sent again. */
  undo(fact) {
    for (const wish of this.wishes) if (wish.fact === fact) wish.isSpent = false;
  }

  renew(key, field) {
    this.undo(`${key}.${field === 'address' ? 'city' : field}`);
  }

  /** The wishes of resolved saves that the server has not had, and that nothing has taken the place of. */
  get open() {
    return this.#unserved.filter(({ call }) => call.outcome === 'resolved');
  }

  /** The same, with those of saves that have yet to settle. */
  get #unserved() {
    return this.#standing.filter(({ fact, value }) => this.database.get(fact) !== value);
  }

  /** The same, with those that ask for what the server has, which an earlier save may be about to change. */
  get #standing() {
    return this.#unsettled.filter((wish) => !this.#rivalsOf(wish).length);
  }

  /** The same, with those that have a rival, whose save may yet be rejected. */
  get #unsettled() {
    return this.wishes.filter((wish) => {
      if (wish.call.outcome === 'rejected' || wish.isServed || wish.isGivenUp) return false;
      // An embedded task is deleted by being left out of its project, so one that someone else has moved stays.
      const isMoved = wish.value === null && this.changedByOther.has(wish.fact.replace('.exists', '.project'));
      if (this.isEmbedded && isMoved) return false;
      const keys = [partsOf(wish.fact).key, targetOf(wish.fact, wish.value)].filter(Boolean);
      const isOutlived =
        wish.value !== null || partsOf(wish.fact).field !== 'exists' ? keys.some((key) => this.#isDoomed(key)) : false;
      return !isOutlived;
    });
  }

  /** The records that the user has created and deleted again, and that the server has. */
  get deletedCreates() {
    const isCreated = ({ fact }) => this.wishes.some((wish) => wish.fact === fact && wish.value === true);
    const deletes = this.wishes.filter(
      ({ fact, value, call, isGivenUp }) =>
        fact.endsWith('.exists') && !value && !isGivenUp && call.outcome !== 'rejected' && this.database.get(fact),
    );
    return deletes.filter(isCreated).map(({ fact }) => partsOf(fact));
  }

  shownIn(page, { isStrict } = {}) {
    // The server's row of a create whose answer was lost shows as a stranger, though the user has deleted their own.
    const isUncertain = page.outbox.entries.some(
      ({ status, operation }) => status === 'uncertain' || operation === 'create',
    );
    const strangers = isUncertain && !isStrict ? this.deletedCreates.map(({ key }) => `${key}.exists`) : [];
    return this.#unsettled.filter(
      ({ fact, value }) =>
        strangers.includes(fact) ||
        page.valuesOf(fact).some((shown) => shown === value || (shown === UNREAD && !isStrict)),
    );
  }

  /** A tab whose storage closes under a save keeps its claim, so the others show that only once it has run out. */
  checkShown(page, haveClaimsRunOut) {
    const shown = this.shownIn(page);
    for (const wish of this.open.filter(({ call }) => haveClaimsRunOut || !call.isClaimed)) {
      assert.ok(
        shown.includes(wish),
        `${page.name} does not show ${wish.fact} = ${wish.value}, which the server lacks`,
      );
      assert.ok(page.outbox.entries.length, `${wish.fact} = ${wish.value} is neither on the server nor in the outbox`);
    }
  }

  checkKept() {
    for (const { fact, value } of this.open) assert.fail(`${fact} = ${value} was saved, and is lost`);
  }

  #isPending(fact) {
    return this.wishes.some((wish) => wish.fact === fact && !wish.isServed);
  }

  /** Later wishes for the same fact. Between two tabs, the one whose save is stored last wins. */
  #rivalsOf(wish) {
    const index = this.wishes.indexOf(wish);
    // An embedded task is deleted by being left out of its project, so one that has moved meanwhile stays.
    const isEscape = ({ fact }) =>
      this.isEmbedded && wish.value === null && fact === wish.fact.replace('.exists', '.project');
    return this.wishes.filter(
      (other, at) =>
        other !== wish &&
        (other.fact === wish.fact || isEscape(other)) &&
        (other.call.outcome !== 'rejected' || other.isServed) &&
        (at > index || (other.call.page !== wish.call.page && !(other.call.endedAt < wish.call.at))),
    );
  }

  /** Whether the user has deleted a record or discarded its create, or the server has deleted it. */
  #isDoomed(key) {
    const isDeleted = ({ fact, value, call }) => fact === `${key}.exists` && !value && call.outcome !== 'rejected';
    const isDiscarded = ({ fact, value, isGivenUp }) => fact === `${key}.exists` && value && isGivenUp;
    return (
      this.wishes.some(isDeleted) ||
      (!this.database.has(key) && (this.database.rows.has(key) || this.wishes.some(isDiscarded)))
    );
  }
}
