// Plays a given sequence in the random test's world, under the same checks.
import { saveAll } from '../../../../dist/save-all/index.js';
import { read, write } from './app.js';
import { partsOf, TARGETS, typeOf } from './facts.js';
import { everything } from './steps.js';
import { World } from './world.js';

function userIn(world, place) {
  const find = (key) => world.find(place, key);
  const wish = (fact, value) => world.picture.wish(place, fact, value);
  const saveGraph = () => (place === 'draft' ? world.draft.save() : saveAll(everything(world)));

  return {
    find,
    wish,
    shows: (fact) => read(find(partsOf(fact).key), fact),
    set(fact, value) {
      const { key, field } = partsOf(fact);
      write(find(key), fact, field in TARGETS ? find(value) : value);
      wish(fact, value);
    },
    create(key, name, project) {
      world.held[place].set(key, world[place].createRecord(typeOf(key), { key, name, project: find(project) }));
      for (const [field, value] of Object.entries({ exists: true, name, project })) wish(`${key}.${field}`, value);
    },
    delete(key) {
      find(key).deleteRecord();
      wish(`${key}.exists`, null);
    },
    /** Saves one record, or with no key all. It resolves once the requests that can leave have left. */
    async save(key) {
      const call = world.save(place, key ? () => find(key).save() : saveGraph, { isGraph: !key });
      await world.settle();
      return call;
    },
  };
}

export function setupWorld(t, settings) {
  const { fetch } = globalThis;
  const world = new World({ style: 'plain', places: ['store', 'draft'], ...settings });
  t.after(() => world.end().then(() => (globalThis.fetch = fetch)));

  /** Ends the oldest request that is out. */
  async function answer(fate) {
    const [request] = world.network.pending;
    world.serve(request, fate);
    world.deliver(request);
    await world.settle();
  }
  const out = () => world.network.pending.map(({ method, path }) => `${method} ${path}`);
  return { world, database: world.database, store: userIn(world, 'store'), draft: userIn(world, 'draft'), answer, out };
}
