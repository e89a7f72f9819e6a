import assert from 'node:assert/strict';
import { setImmediate } from 'node:timers/promises';
import { AdapterError } from '../../../../dist/core/index.js';
import { Ages } from './ages.js';
import { Audit, endsOf } from './audit.js';
import { checkList, checkShape } from './check-shape.js';
import { createStore, pushRows } from './create-store.js';
import { seededDatabase } from './database.js';
import { Known } from './known.js';
import { Ledger } from './ledger.js';
import { checkLive } from './live-queries.js';
import { partsOf, SIDES, themeOf } from './schema.js';
import { Save } from './save.js';
import { Server, SUMMARY } from './server.js';
import { typeOf, View } from './view.js';

const withEmbedded = (records) => records.flatMap((record) => [...(record.steps ?? []), record]);

/** One app, its store and its server, with the checks that follow each step. */
export class World {
  log = [];
  /** Each call of `save()`, by its ticket. */
  saves = [];
  /** The keys of the records whose deletion the server has confirmed. */
  destroyed = [];
  queries = [];
  liveQueries = [];
  controllers = [];
  /** The async sides that the app shows, as `key.name`. */
  shown = new Set();
  /** The keys of the records that the app has deleted, if only for a while. */
  deleted = new Set();
  known = new Known();
  ages = new Ages();
  #checkedAt = 0;
  #unexpected = [];

  constructor(settings) {
    const { changedOnly, isLocked, preloaded, theme } = settings;
    this.changedOnly = changedOnly;
    this.theme = themeOf(theme);
    this.database = seededDatabase(this.theme.types, isLocked);
    this.server = new Server(this.database, settings);
    this.ledger = new Ledger(this.database);
    this.audit = new Audit(this.database, this.ledger);
    globalThis.fetch = this.server.fetch;
    this.store = createStore(settings);
    if (preloaded !== 'none') this.#preload(preloaded);
    this.view = new View(this.store, this.database);
  }

  /** Of `some`, every other record is a summary, whose relationships only their inverses tell of. */
  #preload(preloaded) {
    const isSummary = ({ id }) => preloaded === 'summaries' || (preloaded === 'some' && id % 2);
    this.push(this.database.rows, (row) => (isSummary(row) ? { only: [...SUMMARY, 'notes'] } : { isWhole: true }));
  }

  /** Lets a call fail as a request may, and in no other way. */
  attempt(promise) {
    return promise.catch(
      (error) => (error instanceof AdapterError && !/Cannot use/.test(error.message)) || this.#unexpected.push(error),
    );
  }

  save(record) {
    const save = new Save(this, record);
    // The saves of two records may reach the server in either order, so where they disagree, either may win.
    for (const { key, intent, isDone } of this.saves) {
      if (isDone || key === save.key) continue;
      for (const [fact, value] of intent) {
        if (partsOf(fact).side && save.intent.get(fact) !== value) this.ledger.dispute(fact);
      }
    }
    const ticket = this.saves.push(save) - 1;
    const saving = record.save({ adapterOptions: { ticket } }).catch((error) => {
      // A record that leaves the store can no longer load the rest of a list.
      if (!/could be loaded/.test(error.message) || this.store.peekAll(typeOf(record)).includes(record)) throw error;
    });
    void this.attempt(saving).then(() => (save.isDone = true));
  }

  /** Runs a change on the server: another user's, or the one that `save` asked for. */
  onServer(change, save, update) {
    const changes = [];
    this.database.onChange = (fact, value) => changes.push([fact, value]);
    change();
    if (update) save.checkChanges(update, changes);
    for (const [fact, value] of changes) {
      save?.changes.push(fact);
      for (const other of this.saves) if (other !== save) other.overtaken.add(fact);
      if (partsOf(fact).side) this.ages.areEdgesSteady = false;
      if (!value) this.audit.edgeRemoved(fact);
      this.ledger.serverChanged(fact, value, save?.intent);
    }
    this.audit.serverChanged();
    // The server drops whatever a save says of a record that it no longer has.
    for (const { key, exists } of this.database.rows) if (!exists) this.ledger.excuse(key);
  }

  handle(request, isTerse) {
    const save = this.saves[request.query.ticket];
    const row = request.json && request.id && this.database.row(request.id);
    if (request.query.subject && request.query.page) this.audit.laterPageRead(this.database.row(request.query.subject));
    if (row?.exists) this.audit.checkGiven(row, request.json, new Set([...this.deleted, ...this.destroyed]));
    this.onServer(() => this.server.handle(request, isTerse), save, row && request);
    const keys = this.database.rows.map(({ key }) => key);
    assert.equal(new Set(keys).size, keys.length, `A record was created twice: ${keys}`);
  }

  /** Ends a request. Returns what `settle` must know. */
  deliver(request, answer) {
    const { method, signal, startedAt, query } = request;
    const { known, server } = this;
    server.deliver(request, answer);
    if (method === 'GET') return signal.aborted ? {} : this.told(answer.records ?? [], startedAt);

    const save = this.saves[query.ticket];
    const now = ++server.clock;
    known.writeEndedAt = now;
    this.ages.disturb(now);
    if (!answer.status) save.isLost = true;
    if (!(answer.status >= 200 && answer.status < 300)) return {};
    if (method === 'DELETE') this.destroyed.push(save.key);
    const answered = withEmbedded(answer.records ?? []);
    save.commit(request, answered, now);
    for (const record of answered) {
      known.receive(record, now, { since: startedAt });
      // Nothing is taken from the answer to the save of a record that has been unloaded.
      if (this.view.records.get(save.key) !== save.record) this.#leftAgain(record.key, now);
      else this.#noteListed(record);
    }
    return {};
  }

  /** A record that was unloaded during its save comes in for the answer, and leaves again. */
  #leftAgain(key, now) {
    this.known.lose(key);
    if (!this.view.records.has(key)) this.ages.forget(key, now);
  }

  push(rows, optionsFor) {
    return this.told(pushRows(this.store, this.database, rows, optionsFor), ++this.server.clock);
  }

  /** The store has been given the records of a read or a push. Returns what `settle` must know. */
  told(given, readAt) {
    const records = withEmbedded(given).filter((record) => !this.known.isOutdated(record));
    for (const record of records) {
      this.known.receive(record, readAt);
      this.#noteListed(record);
    }
    return { readAt, records };
  }

  #noteListed(record) {
    for (const { name } of SIDES[this.database.row(record.id).type]) {
      const what = `${record.key}.${name}`;
      if (!(name in record) || this.audit.listed.has(what)) continue;
      this.audit.listed.add(what);
      this.ages.disturb(++this.server.clock);
    }
  }

  /** Lets the store finish what it can, and checks it. `kind` is what the step was. */
  async settle({ kind, readAt, records, key: actor } = {}) {
    await setImmediate();
    if (this.#unexpected.length) throw this.#unexpected[0];
    const { store, ledger, view: before } = this;
    const view = (this.view = new View(store, this.database));
    const changes = kind ? view.differences(before) : [];
    if (kind === 'rollback') this.#releaseHeld(actor);
    for (const fact of changes) {
      this.audit.edgeEdited(fact.replaceAll('~', ''));
      if (kind === 'edit') ledger.noteGiven(fact, view.facts.get(fact));
      if (fact.includes('~')) partsOf(fact).keys.forEach((key) => ledger.excuse(key));
      else if (kind === 'edit') this.#edited(fact, view.facts.get(fact));
      else this.#rolledBack(fact, actor);
    }
    for (const [key, record] of before.records) if (view.records.get(key) !== record) this.#left(key, record);

    this.ages.check(this, before, readAt, records);
    this.known.check(view, !this.server.pending.length);
    for (const request of this.server.pending.filter(({ startedAt }) => startedAt > this.#checkedAt)) {
      if (request.json) this.saves[request.query.ticket].checkSent(request);
    }
    this.#checkedAt = this.server.clock;
    for (const key of this.destroyed) if (view.records.has(key)) assert.fail(`${key} is back after its deletion`);
    checkShape(store, view, (key, side) => this.shown.has(`${key}.${side.name}`));
    for (const list of this.queries) checkList(view, list, 'A query');
    for (const live of this.liveQueries) checkLive(store, live);
    ledger.check(view, () => this.isBusy());
  }

  isBusy() {
    return this.saves.some(({ isDone }) => !isDone);
  }

  #edited(fact, value) {
    const { ledger, audit } = this;
    // To take back the addition of an edge says nothing against the server's, if the store has never heard of that.
    const isUnheardOf = this.database.facts.has(fact) && !endsOf(fact).some(({ what }) => audit.listed.has(what));
    if (value === undefined && isUnheardOf && ledger.wasWished(fact, true)) ledger.dispute(fact);
    ledger.wish(fact, value);
  }

  /** A rollback cannot call back what another record's save has taken. */
  #rolledBack(fact, actor) {
    const busy = this.saves.filter(({ isDone }) => !isDone);
    const value = this.view.facts.get(fact);
    const isUnknown = value === undefined && !partsOf(fact).side;
    if (busy.length && !isUnknown && busy.every(({ key }) => key === actor)) return this.#edited(fact, value);
    if (!busy.length || isUnknown) return this.ledger.withdraw((other) => other === fact);
    for (const key of partsOf(fact).keys) this.ledger.excuse(key);
  }

  /** An edit that only holds the server's value against another record's save is taken back with no visible change. */
  #releaseHeld(actor) {
    const others = this.saves.filter(({ key, isDone }) => !isDone && key !== actor);
    for (const [fact, value] of this.ledger.wishes()) {
      const isHeld = others.some(({ intent }) => intent.has(fact) && intent.get(fact) !== value);
      const { keys } = partsOf(fact);
      if (isHeld && keys.includes(actor)) for (const key of keys) this.ledger.excuse(key);
    }
  }

  #left(key, record) {
    const { ledger } = this;
    this.known.lose(key);
    this.audit.unloaded.add(key);
    this.ages.forget(key, ++this.server.clock);
    for (const { name } of SIDES[typeOf(record)]) this.audit.listed.delete(`${key}.${name}`);
    // Until its create is answered, no store can tell that a record which loads is this one, and order their saves.
    if (!record.id && this.saves.some((save) => !save.isDone && save.key === key)) ledger.excuse(key);
    // Its edges are cut, and cut again when a save that names it lands.
    if (this.isBusy()) ledger.excuseEdges(key);
    // An async relationship keeps the id of a member that is unloaded.
    ledger.withdraw(
      (fact, value) => partsOf(fact).keys.includes(key) && !(value === true && this.view.facts.has(fact)),
    );
  }
}
