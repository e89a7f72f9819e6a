import assert from 'node:assert/strict';
import { test } from 'node:test';
import { setImmediate } from 'node:timers/promises';
import fc from 'fast-check';
import { Draft } from '../../../dist/draft/index.js';
import { checkShape } from '../properties/support/check-shape.js';
import { createStore, pushRows } from '../properties/support/create-store.js';
import { seededDatabase } from '../properties/support/database.js';
import { edits } from '../properties/support/edits.js';
import { partsOf, RELATIONS, themeOf } from '../properties/support/schema.js';
import { explained, picker, runOptions, sequences } from '../properties/support/sequences.js';
import { Server } from '../properties/support/server.js';
import { View } from './support/view.js';

const IN_DRAFT = { rename: 2, editDeep: 1, relate: 8, create: 2, delete: 1, rollback: 1 };
const IN_STORE = { rename: 1, editDeep: 1, relate: 4, create: 1, rollback: 1 };
const ON_SERVER = { rename: 1, relate: 3, delete: 1 };
const WEIGHTS = Object.fromEntries(
  Object.entries({ draft: IN_DRAFT, store: IN_STORE, server: ON_SERVER }).flatMap(([place, weights]) =>
    Object.entries(weights).map(([name, weight]) => [`${place} ${name}`, weight]),
  ),
);

function edit(name, context) {
  const record = context.pick(context.records);
  if (!record) return 'nothing to edit';
  if (name in edits) return edits[name](context, record);
  if (name === 'delete') record.deleteRecord();
  else record.rollback();
  return `${name} ${record.key}`;
}

/** All that an app can tell of a store. */
const stateOf = (view) =>
  [...view.records].map(([key, record]) => ({
    key,
    sides: view.sides.get(key),
    values: [record.name, record.prefs.tags.join()],
    flags: [record.isNew, record.isDeleted, record.hasChanges, record.isValid, record.isSaving],
  }));

/** A store with a draft, and a twin without one, to which all the same is done. */
class Play {
  log = [];
  /** What the draft has made differ from the store, with its value. */
  mine = new Map();

  constructor(index, changedOnly, isWatched) {
    this.theme = themeOf(index);
    this.database = seededDatabase(this.theme.types);
    this.server = new Server(this.database);
    this.stores = [createStore(changedOnly), createStore(changedOnly)];
    for (const store of this.stores) pushRows(store, this.database);
    [this.store] = this.stores;
    this.draft = new Draft(this.store);
    this.draftStore = this.draft.edit(this.store.peekAll(this.theme.types[0])[0]).store;
    // To look at all of a draft is to copy all of it, and it must be right when it is copied piece by piece, too.
    this.isWatched = isWatched;
  }

  view(store = this.store) {
    return new View(store);
  }

  step(place, name, choice) {
    const context = { theme: this.theme, serial: this.log.length };
    this.log.push(`${place}: ${this[`in ${place}`](name, choice, context)}`);
    assert.deepEqual(...this.stores.map((store) => stateOf(this.view(store))), 'The draft shows in the store');
    if (this.isWatched) this.checkDraft(place);
  }

  ['in draft'](name, choice, context) {
    const originals = [...this.view().records.values()];
    const records = [...new Set([...originals.map((record) => this.draft.edit(record)), ...this.draft.changedRecords])];
    return edit(name, { ...context, store: this.draftStore, pick: picker(choice), records });
  }

  ['in store'](name, choice, context) {
    const recordsOf = (store) => [...this.view(store).records.values()];
    return this.stores.map((store) =>
      edit(name, { ...context, store, pick: picker(choice), records: recordsOf(store) }),
    )[0];
  }

  ['in server'](name, choice, { serial }) {
    const { database, theme, stores } = this;
    const pick = picker(choice);
    const row = pick(database.all());
    if (!row) return 'nothing to edit';
    const side = pick(theme.sidesOf(row.type));
    if (name === 'rename') database.set(row, 'name', `pushed${serial}`);
    else if (name === 'delete') {
      database.delete(row);
      for (const store of stores) store.pushDeletion(row.type, row.id);
    } else if (side) {
      const other = pick([undefined, ...database.all().filter(({ type }) => side.inverse.types.includes(type))]);
      const kept = side.many ? row.related[side.name].slice(pick([0, 1])) : [];
      database.relate(row, side, other ? [...kept, other] : kept);
    }
    for (const store of stores) pushRows(store, database);
    return `${name} ${row.key} ${JSON.stringify(database.render(row, true))}`;
  }

  checkDraft(place) {
    const copies = this.view(this.draftStore);
    const originals = this.view();
    checkShape(this.draftStore, copies);
    for (const [fact, value] of place === 'draft' ? [] : this.mine) {
      const { keys, side } = partsOf(fact);
      // A `belongsTo` that only lost its partner is free for the one that the store gives it.
      if (!keys.every((key) => copies.records.has(key)) || (side && !value)) continue;
      assert.equal(copies.facts.get(fact), value, `The draft has lost "${fact}"`);
    }
    const differences = copies.differences(originals);
    this.mine = new Map(differences.map((fact) => [fact, copies.facts.get(fact)]));
    if (!this.draft.hasChanges) assert.deepEqual(copies.sides, originals.sides, 'An unchanged draft is not the store');
    const changed = this.draft.changedRecords.map(({ key }) => key);
    for (const fact of differences) assert.ok(changed.includes(partsOf(fact).keys[0]), `"${fact}" is no change`);
    return copies;
  }

  checkSpent() {
    assert.deepEqual(
      this.draft.changedRecords.map(({ key }) => key),
      [],
    );
    assert.deepEqual(this.draft.conflicts, []);
    assert.deepEqual(this.checkDraft('draft').differences(this.view()), []);
    checkShape(this.store, this.view());
  }

  rollback() {
    this.draft.rollback();
    this.checkSpent();
  }

  /** The user accepts that the server has deleted some records. */
  giveUpDeleted() {
    for (const conflict of this.draft.conflicts) if (conflict.field === null) this.draft.resolve(conflict);
  }

  apply() {
    this.giveUpDeleted();
    const wanted = this.checkDraft('draft');
    const deleted = [...wanted.records].filter(([, { isNew, isDeleted }]) => isNew && isDeleted).map(([key]) => key);
    this.draft.apply();
    this.checkSpent();
    const lost = this.view().differences(wanted);
    assert.deepEqual(
      lost.filter((fact) => !partsOf(fact).keys.some((key) => deleted.includes(key))),
      [],
    );
  }

  async save(choice) {
    this.giveUpDeleted();
    const wanted = this.checkDraft('draft');
    const { mine, database, server } = this;
    const deleted = [...wanted.records].filter(([, copy]) => copy.isDeleted).map(([key]) => key);
    // An embedded record that leaves its owner and joins no other loses its changes.
    const isDropped = (key) => key.startsWith('step') && wanted.records.get(key)?.owner === null;
    let isSettled = false;
    const saving = this.draft.save().finally(() => (isSettled = true));
    saving.catch(() => {});
    for (let turn = choice; !isSettled; turn++) {
      await setImmediate();
      const request = server.pending[turn % server.pending.length];
      if (!request) continue;
      this.log.push(`${request.method} ${request.type} ${request.id ?? ''} ${JSON.stringify(request.json)}`);
      server.handle(request, choice % 2);
      server.deliver(request, request.answer);
    }
    await saving;

    const shown = this.view();
    for (const [fact, value] of mine) {
      const { keys, side } = partsOf(fact);
      if (keys.some((key) => deleted.includes(key)) || (isDropped(keys[0]) && !side)) continue;
      assert.equal(database.facts.get(fact), value, `The server lacks "${fact}"`);
      assert.equal(shown.facts.get(fact), value, `The store lacks "${fact}"`);
    }
    const keys = database.all().map(({ key }) => key);
    assert.deepEqual(keys, [...new Set(keys)], 'A record was created twice');
    assert.deepEqual(
      // An embedded record is deleted by being left out, which this server takes for no more than that.
      keys.filter((key) => deleted.includes(key) && !key.startsWith('step')),
      [],
    );
    this.checkSpent();
  }
}

function check(t, ending, runs) {
  let play;
  t.mock.method(globalThis, 'fetch', (...args) => play.server.fetch(...args));
  const run = async (index, changedOnly, isWatched, steps, choice) => {
    play = new Play(index, changedOnly, isWatched);
    try {
      for (const [name, given] of steps) play.step(...name.split(' '), given);
      await play[ending](choice);
    } catch (error) {
      throw explained(error, play.log);
    }
  };
  const inputs = [fc.nat(RELATIONS.length), fc.boolean(), fc.boolean(), sequences(WEIGHTS, 12), fc.nat(7)];
  return fc.assert(fc.asyncProperty(...inputs, run), runOptions(runs));
}

test('a store is as if it had no draft, and a draft that is rolled back is the store', (t) => check(t, 'rollback', 60));

test('after apply(), the store shows what the draft did', (t) => check(t, 'apply', 60));

test("after save(), the server and the store have all of the draft's edits", (t) => check(t, 'save', 120));
