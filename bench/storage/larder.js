import { attr, Model, Store } from 'ember-larder/core';
import { dehydrate, hydrate, recordReads } from 'ember-larder/hydration';
import { persist } from 'ember-larder/persist';
import { flatText, serve } from '../documents.js';
import { expose, timed } from './measures.js';

const NAMES = ['title', 'slug', 'body', 'status', 'views', 'rating', 'featured', 'locale'];

const createStore = () =>
  new Store({ models: { post: Model.extend(Object.fromEntries(NAMES.map((name) => [name, attr()]))) } });

const titlesIn = async (store, start) => (await store.query('post', { start })).map(({ title }) => title);

expose({
  async open(name) {
    const store = createStore();
    const storage = name && persist(store, { name });
    await storage?.ready;
    return {
      query: (start) => titlesIn(store, start),
      restore: (start) => titlesIn(store, start),
      edit: (id, title) => Object.assign(store.peekRecord('post', id), { title }).save(),
      flush: () => storage?.flush(),
    };
  },

  async dehydrated(size) {
    const store = createStore();
    recordReads(store);
    serve(flatText(size));
    await titlesIn(store, 0);
    return dehydrate(store);
  },

  /** With no text, the records come from a server with no latency. */
  firstList(text, size) {
    const store = createStore();
    serve(text ? null : flatText(size));
    gc();
    return timed(async () => {
      if (text) hydrate(store, text);
      return (await titlesIn(store, 0)).length;
    });
  },
});
