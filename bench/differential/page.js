// Runs in the browser, once for each library, and plays the sequences that it is given.
import JSONAPIAdapter from 'ember-larder/adapter/json-api';
import { InvalidError, ServerError } from 'ember-larder/adapter/error';
import JSONAPISerializer from 'ember-larder/serializer/json-api';
import { boot } from '../harness/app.js';
import { models } from './models.js';
import { observe } from './observe.js';
import { operations, seed } from './operations.js';

const TYPES = Object.keys(models);

/** Notes each request, and answers as the step's `outcome` says. */
const adapterFor = (app) =>
  class extends JSONAPIAdapter {
    async ajax(url, method, options) {
      app.requests.push([method, url, options?.data ?? null]);
      if (app.outcome === 'invalid')
        throw new InvalidError([{ detail: 'is bad', source: { pointer: '/data/attributes/name' } }]);
      if (app.outcome === 'error' || method === 'GET') throw new ServerError();
      if (method === 'DELETE' || (app.outcome === 'empty' && method !== 'POST')) return null;
      const { data } = structuredClone(options.data);
      data.id ??= data.attributes.key;
      if (app.outcome === 'empty') return { data: { type: data.type, id: data.id } };
      data.attributes.name = data.attributes.name?.toUpperCase();
      return { data };
    }
  };

const nextTask = () =>
  new Promise((done) => {
    const { port1, port2 } = new MessageChannel();
    port1.onmessage = () => done(port1.close());
    port2.postMessage(null);
  });

/** Gives what each step was, and what could be seen after it. */
globalThis.play = async (steps) => {
  const app = { requests: [] };
  const { store, destroy } = await boot({
    ...Object.fromEntries(TYPES.map((type) => [`model:${type}`, models[type]])),
    'adapter:application': adapterFor(app),
    'serializer:application': class extends JSONAPISerializer {},
  });
  seed(Object.assign(app, { store }));
  const trace = [];
  for (const [name, ...choices] of steps) {
    const entry = { step: name };
    const pick = (candidates) => candidates[choices.shift() % candidates.length];
    const records = TYPES.flatMap((type) => store.peekAll(type).slice());
    try {
      const say = (step, edited) => Object.assign(entry, { step, edited });
      await operations[name]({ app, store, records, pick, say, serial: trace.length });
      await nextTask();
      entry.seen = { requests: app.requests.splice(0), ...observe(store, TYPES) };
    } catch (error) {
      entry.seen = { thrown: String(error) };
    }
    trace.push(entry);
  }
  destroy();
  return JSON.stringify(trace);
};
