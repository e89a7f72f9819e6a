import { Outbox } from '../../../../dist/outbox/index.js';
import { persist } from '../../../../dist/persist/index.js';
import { payloadOf } from '../writes/api.js';
import { createStore, read, unlessUnread } from '../writes/app.js';
import { partsOf, TARGETS, typeOf, TYPES } from '../writes/facts.js';

/** One tab. Each transaction, message and request of it waits in `world.events` until the sequence lets it happen. */
export class Page {
  isDead = false;
  isFrozen = false;
  isReady = false;
  /** How many of its saves have yet to settle. */
  saving = 0;
  /** By key: when the server last answered its read of that row, since it last wrote it. */
  reads = new Map();

  constructor(world, name) {
    const { settings } = world;
    Object.assign(this, { world, name, token: world.token });
    this.store = createStore(settings);
    this.#equip(this.store.adapterFor('application'), settings);
    this.storage = persist(this.store, { name: 'tracker', backend: this.#backend(), version: world.version });
    this.outbox = new Outbox(this.storage);
    void this.storage.ready.then(() => (this.isReady = true));
  }

  get isUsable() {
    return this.isReady && !this.isDead && !this.isFrozen && !this.storage.error;
  }

  get records() {
    const all = TYPES.flatMap((type) => [...this.store.peekAll(type)]);
    return all.filter((record) => record.key && !record.isDeleted && (!record.id || this.find(record.key)?.id));
  }

  /** After an upgrade, a tab with no network knows only the ids of the records that its entries name. */
  keyOf(record) {
    return record && (record.key ?? this.world.database.find(record.constructor.modelName, record.id)?.key);
  }

  /** An uncertain create shows beside the server's row of it. */
  findAll(key) {
    return this.store.peekAll(typeOf(key)).filter((record) => !record.isDeleted && this.keyOf(record) === key);
  }

  /** Of two, the one that the user has created. */
  find(key) {
    const found = this.findAll(key);
    return found.find(({ id }) => !id) ?? found[0];
  }

  /** What it shows of a fact. The user may have changed the server's row before this tab came to show their own. */
  valuesOf(fact) {
    const found = this.findAll(partsOf(fact).key);
    return (found.length ? [...found] : [undefined]).map((record) => this.#valueOf(record, fact));
  }

  #valueOf(record, fact) {
    const { field, member } = partsOf(fact);
    if (field === 'exists') return !!record || null;
    if (member)
      return record && unlessUnread(() => record.watchers.some((user) => this.keyOf(user) === member) || null);
    return record && (field in TARGETS ? unlessUnread(() => this.keyOf(record[field])) : read(record, fact));
  }

  read(options) {
    return Promise.allSettled(TYPES.map((type) => this.store.findAll(type, options)));
  }

  #equip(adapter, { settlesBy, breaks, style }) {
    const page = this;
    Object.defineProperty(adapter, 'headers', { get: () => ({ page: page.name, token: page.token }) });
    if (breaks === 'the read before an update')
      adapter.findRecord = async (_store, { modelName }, id) => payloadOf({ type: modelName }, style, () => ({ id }));
    if (settlesBy === 'key') adapter.idempotencyKeys = true;
    // To a server that embeds or nests, a child with an id is one that it has.
    if (settlesBy === 'id' && style !== 'embedded' && style !== 'nested')
      adapter.generateIdForRecord = () => String(1000 + this.world.tick());
    if (settlesBy === 'lookup')
      adapter.findCreated = (_store, _type, snapshot) =>
        adapter.ajax(`/created/${snapshot.attr('key')}`).then((row) => row ?? null);
  }

  #backend() {
    const { disk, events, pages, settings } = this.world;
    const later = (page, kind, run) => new Promise((resolve) => events.push({ page, kind, run: () => resolve(run()) }));
    return {
      open: async (name, ended) => {
        const connection = await disk.open(name, ended);
        const run = (work, options) => {
          const isForgotten = settings.breaks === 'what it writes to disk' && options.isDurable;
          return connection.transact((rows) => work(isForgotten ? { ...rows, put() {} } : rows), options);
        };
        return { transact: (...args) => later(this, 'disk', () => run(...args)), close() {} };
      },
      remove: (name) => disk.remove(name),
      channel: (_name, hear) => {
        this.hear = hear;
        const post = (message) => {
          for (const page of this.isDead ? [] : pages)
            if (page !== this && page.hear) void later(page, 'message', () => page.hear?.(message));
        };
        return { post, close: () => (this.hear = undefined) };
      },
    };
  }
}
