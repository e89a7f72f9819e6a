import { test } from 'node:test';
import fc from 'fast-check';
import { Adapter, attr, belongsTo, hasMany, Model, Store } from '../../../dist/core/index.js';
import { checkLive } from './support/live-queries.js';
import { explained, picker, runOptions, sequences } from './support/sequences.js';

const VALUES = {
  title: ['apple', 'Apple', 'Äpfel', 'banana', 'Cherry', '', '10', '9', null],
  rank: [0, -1, 2, 10, 2.5, null, undefined],
  due: [new Date(0), new Date(-1e12), new Date(1e12), new Date(1e12), null],
  done: [true, false, null],
};
const NAMES = Object.keys(VALUES);

const models = {
  list: Model.extend({ items: hasMany('item', { async: false, inverse: 'list' }) }),
  item: Model.extend({
    key: attr(),
    list: belongsTo('list', { async: false, inverse: 'items' }),
    ...Object.fromEntries(NAMES.map((name) => [name, attr()])),
  }),
};

class AcceptingAdapter extends Adapter {
  createRecord = (_store, _type, snapshot) => ({ data: { type: 'item', id: snapshot.attr('key') } });
  updateRecord = () => undefined;
  deleteRecord = () => undefined;
}

const FILTERS = [
  () => ({}),
  () => ({ done: false }),
  () => ({ title: null }),
  () => ({ rank: (rank) => rank > 0, title: (title) => title !== 'apple' }),
  (lists) => ({ list: lists[0] }),
  () => ({ list: null }),
  (lists) => ({ list: (list) => list !== lists[1], done: (done) => !done }),
];

const queries = fc.record({
  filter: fc.constantFrom(...FILTERS),
  sortBy: fc.array(fc.constantFrom(...[...NAMES, 'id'].flatMap((name) => [name, `-${name}`])), { maxLength: 3 }),
  limit: fc.constantFrom(undefined, undefined, 0, 1, 3),
  saved: fc.constantFrom(undefined, true, false),
});

const attributesFor = (key, pick) => ({ key, ...Object.fromEntries(NAMES.map((name) => [name, pick(VALUES[name])])) });

function resourceFor(id, pick) {
  const list = { data: pick([null, { type: 'list', id: 'a' }, { type: 'list', id: 'b' }]) };
  return { type: 'item', id, attributes: attributesFor(id, pick), relationships: { list } };
}

const OPERATIONS = {
  push: ({ store, pick }) => store.push({ data: resourceFor(pick([...'12345678']), pick) }),
  create: ({ store, pick, serial }) => store.createRecord('item', attributesFor(`new${serial}`, pick)),
  edit: ({ item, pick }, name = pick(NAMES)) => item?.set(name, pick(VALUES[name])),
  move: ({ item, pick, lists }) => item?.set('list', pick([null, ...lists])),
  empty: ({ pick, lists }) => pick(lists).set('items', []),
  save: ({ item }) => item?.save(),
  delete: ({ item }) => item?.deleteRecord(),
  rollback: ({ item, pick, lists }) => pick([item, item, ...lists])?.rollback(),
  unload: ({ item }) => item?.unloadRecord(),
  unloadAll: ({ store }) => store.unloadAll('item'),
};
const WEIGHTS = {
  push: 10,
  create: 4,
  edit: 10,
  move: 4,
  empty: 1,
  save: 4,
  delete: 2,
  rollback: 3,
  unload: 2,
  unloadAll: 1,
};

function watch(queryOptions) {
  const store = new Store({ models, adapters: { application: AcceptingAdapter } });
  const lists = store.push({ data: ['a', 'b'].map((id) => ({ type: 'list', id })) });
  const lives = queryOptions.map(({ filter, ...rest }) => {
    const options = { ...rest, where: filter(lists) };
    return { type: 'item', options, list: store.live('item', options) };
  });
  return { store, lists, lives };
}

test('a live query always equals a fresh filter and stable sort', async () => {
  const play = async (queryOptions, steps) => {
    const { store, lists, lives } = watch(queryOptions);
    const log = [];
    try {
      for (const [name, choice] of steps) {
        const pick = picker(choice);
        const item = pick(store.peekAll('item'));
        log.push(`${name} (${item?.key})`);
        await OPERATIONS[name]({ store, lists, pick, item, serial: log.length });
        // The first is read at once, and the others after ever more changes.
        lives.forEach((live, index) => log.length % (index * 2 + 1) || checkLive(store, live));
      }
      for (const live of lives) checkLive(store, live);
    } catch (error) {
      throw explained(error, log);
    }
  };
  const three = fc.array(queries, { minLength: 3, maxLength: 3 });
  await fc.assert(fc.asyncProperty(three, sequences(WEIGHTS, 50), play), runOptions(300));
});

test('it does so after more changes at once than it would place one by one', () => {
  const play = (options, choice) => {
    const { store, lives } = watch([options]);
    for (const round of [1, 2, 3]) {
      const resource = (_, index) => resourceFor(`${index}`, picker((choice + index * round) * 7919));
      store.push({ data: Array.from({ length: round * 600 }, resource) });
      checkLive(store, lives[0]);
    }
  };
  fc.assert(fc.property(queries, fc.nat(), play), { ...runOptions(), numRuns: 5 });
});
