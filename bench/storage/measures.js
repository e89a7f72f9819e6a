// The same measures for each library. A subject has `open(name)`, which gives a page's store, with storage if it is named.
import { flatText, serve } from '../documents.js';

const PAGE = 50;
const QUERY = 1000;

async function timed(run) {
  const start = performance.now();
  const result = await run();
  return { value: performance.now() - start, result };
}

/** The longest that a message had to wait while `run` ran. */
async function longestTask(run) {
  const { port1, port2 } = new MessageChannel();
  let [longest, last] = [0, performance.now()];
  port1.onmessage = () => {
    const now = performance.now();
    [longest, last] = [Math.max(longest, now - last), now];
    port2.postMessage(0);
  };
  port2.postMessage(0);
  const result = await run();
  await new Promise((done) => setTimeout(done, 20));
  port1.close();
  return { value: longest, result };
}

export function expose({ open, ...others }) {
  globalThis.bench = {
    ...others,

    /** Stores `size` records: one query of the first 50, and the rest by the thousand. */
    async fill(name, size) {
      const { data } = JSON.parse(flatText(size));
      const page = await open(name);
      for (let start = 0, end = PAGE; start < size; start = end, end += QUERY) {
        serve(JSON.stringify({ data: data.slice(start, end) }));
        await page.query(start);
      }
      await page.flush();
    },

    /** From nothing to the titles of that first query, while the server does not answer. */
    secondVisit(name, how = 'restore') {
      globalThis.fetch = () => new Promise(() => {});
      return timed(async () => (await (await open(name))[how](0, PAGE)).join());
    },

    async store(name, size) {
      serve(flatText(size));
      const page = await open(name);
      gc();
      const task = await longestTask(async () => {
        const { length } = await page.query(0);
        await page.flush();
        return length;
      });

      // The characters that saving one edit writes, as JSON.
      const { put } = IDBObjectStore.prototype;
      const written = { rows: 0, characters: 0 };
      IDBObjectStore.prototype.put = function (value, key) {
        written.rows++;
        written.characters += (typeof value === 'string' ? value : JSON.stringify(value)).length;
        return put.call(this, value, key);
      };
      serve(null, 204);
      await page.edit('7', 'Edited');
      await page.flush();
      return { ...task, ...written };
    },
  };
}

export { timed };
