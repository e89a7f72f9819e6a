import assert from 'node:assert/strict';
import { setImmediate } from 'node:timers/promises';
import { AdapterError } from '../../../../dist/core/index.js';
import { Draft } from '../../../../dist/draft/index.js';
import { SaveAllError } from '../../../../dist/save-all/index.js';
import { createStore } from './app.js';
import { checkWishes } from './checks.js';
import { Database } from './database.js';
import { partsOf, typeOf } from './facts.js';
import { Network } from './network.js';
import { Picture } from './picture.js';
import { FATES, Server } from './server.js';

/** The store's own reasons to send nothing. */
const UNSENT = /is not saved|has left the owner|no longer in the store|someone else has deleted/;

function isExpected(error) {
  if (error instanceof SaveAllError) return error.failed.every((failure) => isExpected(failure.error));
  if (error instanceof AdapterError) return !/Cannot use/.test(error.message);
  return UNSENT.test(error.message);
}

/** One user, with a store and a draft, and their server. */
export class World {
  log = [];
  /** The calls that write and have not ended: `{ place, intent, at, isGraph }`, and the records that were `absent` then. */
  calls = [];
  /** The 409s that the app has had: `{ keys, at }`. */
  refusals = [];
  /** The records that the user has unloaded: `{ key, at }`. */
  unloads = [];
  /** The children that were created by a request whose answer did not name them. */
  nameless = new Set();
  /** The draft's wishes whose record, or the one that they name, has been deleted. */
  stranded = [];
  /** The facts that a write may have carried which got no answer. */
  doubted = new Set();
  /** Every request that has left. */
  requests = [];
  editedAt = 0;
  /** By place, then by key: the records that the user has created or taken hold of. */
  held = { store: new Map(), draft: new Map() };
  #failures = [];

  constructor(settings) {
    this.settings = settings;
    this.database = new Database({ cascades: settings.style === 'embedded' });
    this.picture = new Picture(this.database);
    this.server = new Server(this);
    this.network = new Network((request) => this.#left(request));
    globalThis.fetch = settings.tamper?.(this.network.fetch) ?? this.network.fetch;
    this.store = createStore(settings);
    this.draft = new Draft(this.store);
    this.server.pushRows(this.database.all());
  }

  /** Every key that the server or the user has used. */
  keys(type) {
    const keys = new Set([...this.database.rows.keys(), ...this.held.store.keys(), ...this.held.draft.keys()]);
    return [...keys].filter((key) => !type || typeOf(key) === type);
  }

  /** The record that the user sees under a key, if any. */
  find(place, key) {
    const held = this.held[place].get(key);
    // The object of a record that has lost its id to another follows that one.
    if (held && !held.isDestroying && (held.key ?? key) === key) return held;
    if (place === 'draft') {
      const original = this.find('store', key);
      if (!original) return undefined;
      this.held.draft.set(key, this.draft.edit(original));
      return this.held.draft.get(key);
    }
    const row = this.database.rows.get(key);
    // Until the create is answered, a record with that id may still be the one that had it before.
    const isUnnamed = row?.former && row.knownAt === Infinity;
    return this.store.peekAll(typeOf(key)).find((record) => record.key === key && (!isUnnamed || record.isNew));
  }

  /** The records that the user has deleted, as far as they know. */
  #deleted() {
    const wishes = [...this.picture.wishes.store.values(), ...this.picture.wishes.draft.values()];
    return wishes.filter((wish) => wish.fact.endsWith('.exists') && !wish.value);
  }

  #left(request) {
    this.requests.push(request);
    Object.assign(request, { calls: [...this.calls], leftAt: this.picture.now(), deleted: this.#deleted() });
    if (request.method !== 'GET' && !this.calls.length)
      this.#failures.push(new Error('A write leaves that nobody is waiting for'));
  }

  /** Lets a promise fail as a request may, and in no other way. Resolves with the error. */
  attempt(promise) {
    return promise.then(
      () => undefined,
      (error) => {
        if (!isExpected(error)) this.#failures.push(error.failed?.find((one) => !isExpected(one.error)).error ?? error);
        return error;
      },
    );
  }

  /** Makes a call that writes. Its `outcome` is set once it has ended. */
  call(start, details) {
    const absent = this.unloads.map(({ key }) => key).filter((key) => !this.find('store', key));
    const call = { at: this.picture.now(), absent, ...details };
    this.calls.push(call);
    void this.attempt(start()).then((error) => {
      call.outcome = { error };
      this.calls = this.calls.filter((other) => other !== call);
      if (error) this.log.push(`  (rejects: ${error.message.split(/\. |\n/)[0]})`);
      else call.onSuccess?.();
    });
    return call;
  }

  /** Calls a save, which may carry what the user wants now. */
  save(place, start, details) {
    const intent = this.picture.intentOf(place);
    // An embedded record, or a new nested one, that leaves its owner and joins no other loses its changes.
    for (const key of this.keys('task').filter((key) => this.isOwnerless(place, key))) {
      const isLost = (fact) => partsOf(fact).key === key && fact !== `${key}.project`;
      for (const where of new Set(['store', place])) this.picture.release(where, ({ fact }) => isLost(fact));
      this.stranded = this.stranded.filter(({ fact }) => !isLost(fact));
      // With no owner in the store, nothing says that the task is embedded, and it takes a request of its own.
      const isTakenOut =
        !this.unloads.length &&
        (this.settings.style === 'embedded' || !this.calls.some((call) => call.intent.has(`${key}.exists`))) &&
        intent.get(`${key}.project`)?.every(({ value }) => value === null) &&
        this.picture.historyOf(`${key}.project`).every(({ by }) => by !== 'other') &&
        (this.database.get(`${key}.project`) || !this.database.rows.has(key));
      for (const [fact, [wish]] of isTakenOut ? intent : [])
        if (isLost(fact) && wish.value !== null && !(fact === `${key}.exists` && this.mayBeDeleted(place, key)))
          intent.delete(fact);
    }
    // To delete a record that the store has not saved takes no request.
    if (place === 'draft')
      this.picture.release(
        'store',
        ({ fact, value }) => fact.endsWith('.exists') && value && intent.get(fact)[0].value !== true,
      );
    return this.call(start, { place, intent, ...details });
  }

  isOwnerless(place, key) {
    const { style } = this.settings;
    if (typeOf(key) !== 'task' || !(style === 'embedded' || (style === 'nested' && !this.database.rows.has(key))))
      return false;
    const wish = this.picture.wishFor(place, `${key}.project`);
    const stores = !this.picture.isFirm(wish) && this.picture.wishes.store.get(`${key}.project`);
    if ((wish && !wish.value) || stores?.value === null) return true;
    const project = this.picture.isFirm(wish) ? wish.value : this.database.get(`${key}.project`);
    // A deleted owner takes along what it embeds.
    return (
      !project ||
      (style === 'embedded' &&
        [project, wish?.value].some((owner) => this.mayBeDeleted(place, owner) || this.mayBeDeleted('store', owner)))
    );
  }

  /** A rollback does not take back a delete that has been sent. */
  mayBeDeleted(place, key) {
    const wish = this.picture.wishFor(place, `${key}.exists`);
    if (!wish?.isOpen) return wish?.value === null;
    return this.picture.historyOf(wish.fact).findLast((event) => event.place)?.value === null;
  }

  serve(request, fate = 'answered', when = 'at once') {
    const { method, path, body } = request;
    this.log.push(`server: ${method} ${path} ${body ? JSON.stringify(body) : ''} is ${fate} ${when}`);
    this.server.handle(request, FATES[fate]);
    const { status, reason, created } = request.answer;
    if (reason) this.log.push(`  (${status}: ${reason})`);
    for (const { key, id } of created ?? []) this.log.push(`  (${key} gets the id ${id})`);
  }

  deliver(request) {
    for (const { intent } of request.answer.isLost ? request.calls : [])
      for (const fact of intent.keys()) this.doubted.add(fact);
    request.endedAt = this.picture.now();
    this.server.delivering(request);
    this.network.deliver(request);
  }

  /** Lets the store do all that it can without the server, and checks it. */
  async settle() {
    await setImmediate();
    if (this.#failures.length) throw this.#failures[0];
    this.stranded.push(...this.picture.releaseFallen());
    checkWishes(this);
  }

  /** Leaves no request out, even if a check has failed, since a write that waits for one keeps the process alive. */
  async end() {
    this.store.destroy();
    while (this.network.pending.length) {
      for (const { reject } of this.network.pending.splice(0)) reject(new TypeError('Failed to fetch'));
      await setImmediate();
    }
  }

  /** Answers every request, and each that follows. */
  async drain() {
    await this.settle();
    for (let count = 0; this.network.pending.length; count++) {
      assert.ok(count < 200, 'The store does not stop making requests');
      const requests = this.network.pending.every(({ method }) => method === 'GET')
        ? [...this.network.pending]
        : this.network.pending.slice(-1);
      for (const request of requests) {
        if (request.answer) this.log.push(`network: ${request.method} ${request.path} ends`);
        else if (request.method === 'GET') this.server.handle(request, FATES.answered);
        else this.serve(request);
        this.deliver(request);
      }
      await this.settle();
    }
    assert.ok(!this.calls.length, 'A save never ends');
  }
}
