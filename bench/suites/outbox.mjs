import { withProfile } from '../rig/browser.mjs';
import { build, median } from './measure.mjs';

const SAVES = 100;
/** Long enough for the disk not to limit how many requests are out. */
const LATENCY = 100;

/** Every round is a new page, of a profile whose IndexedDB is on disk. */
export async function outbox(_browser, { size, rounds }) {
  const scripts = {};
  for (const library of ['larder', 'tanstack-db']) scripts[library] = await build(`outbox/${library}.js`, 'larder');

  return withProfile(async (newPage) => {
    async function call(library, method, ...args) {
      const page = await newPage();
      await page.addScriptTag({ content: scripts[library] });
      const outcome = await page.evaluate(([method, args]) => globalThis.bench[method](...args), [method, args]);
      await page.close();
      return outcome;
    }

    /** Runs the cases turn by turn, and gives the median of each. */
    async function compare(cases) {
      const samples = Object.entries(cases).map(([name, run]) => ({ name, run, times: [] }));
      for (let round = 0; round < rounds; round++) for (const { run, times } of samples) times.push(await run(round));
      return Object.fromEntries(samples.map(({ name, times }) => [name, median(times)]));
    }

    async function timeOf(count, ...args) {
      const { time, result } = await call(...args);
      if (result !== count) throw new Error(`${args.join(' ')} gave ${result} records, not ${count}`);
      return time;
    }

    const each = (method, option) => async (round) =>
      (await call('larder', method, `${method}-${option}-${round}`, SAVES, option)).time / SAVES;
    const saving = await compare({
      'an online save, with the outbox (ms)': each('saveOnline', true),
      'an online save, without (ms)': each('saveOnline', false),
      'a bare write, durable (ms)': each('writeBare', 'strict'),
      'a bare write, not durable (ms)': each('writeBare', 'relaxed'),
    });
    const table = Object.fromEntries(Object.entries(saving).map(([name, larder]) => [name, { larder }]));

    for (const count of [size / 10, size]) {
      const name = `waiting-${count}`;
      const restore = (library) => () => timeOf(count, library, 'restore', `${library}-${name}`);
      const cases = { larder: restore('larder') };
      table[`saving ${count} offline (ms)`] = { larder: (await call('larder', 'fill', `larder-${name}`, count)).time };
      // Its time grows with the square of the count, which would take minutes at the greater.
      if (count < size) {
        await call('tanstack-db', 'fill', `tanstack-db-${name}`, count);
        cases['tanstack-db'] = restore('tanstack-db');
      }
      table[`restoring ${count} (ms)`] = await compare(cases);
      table[`sending ${count} (ms)`] = { larder: await timeOf(count, 'larder', 'send', `larder-${name}`) };
    }

    await call('larder', 'fill', 'slow', 30);
    table['requests out at once'] = { larder: (await call('larder', 'send', 'slow', LATENCY)).most };
    return table;
  });
}
