import { withProfile } from '../rig/browser.mjs';
import { build, median } from './measure.mjs';

const LIBRARIES = ['larder', 'tanstack-query', 'orbit'];

/** Runs each case turn by turn, and gives the median of each figure. */
async function compare(cases, rounds) {
  const samples = {};
  for (let round = 0; round < rounds; round++) {
    const results = new Set();
    for (const [name, run] of Object.entries(cases)) {
      const { result, ...figures } = await run(round);
      results.add(result);
      (samples[name] ??= []).push(figures);
    }
    if (results.size > 1) throw new Error(`The libraries disagree: ${[...results].join(' | ')}`);
  }
  return (name, figure = 'value') => median(samples[name].map((figures) => figures[figure]));
}

const byName = (names, make) => Object.fromEntries(names.map((name) => [name, make(name)]));

/** Every round is a new page, of a profile whose IndexedDB is on disk. */
export async function storage(_browser, { size, rounds }) {
  const scripts = {};
  for (const library of LIBRARIES) scripts[library] = await build(`storage/${library}.js`, 'larder');

  return withProfile(async (newPage) => {
    async function call(library, method, ...args) {
      const page = await newPage();
      await page.addScriptTag({ content: scripts[library] });
      const result = await page.evaluate(([method, args]) => globalThis.bench[method](...args), [method, args]);
      await page.close();
      return result;
    }
    const table = {};

    for (const stored of [size / 10, size * 10]) {
      for (const library of LIBRARIES) await call(library, 'fill', `${library}-${stored}`, stored);
      const visit = (library, how) => () => call(library, 'secondVisit', `${library}-${stored}`, how);
      const cases = { ...byName(LIBRARIES, visit), 'orbit, by id': visit('orbit', 'byId') };
      table[`first 50 rows of ${stored} (ms)`] = byName(Object.keys(cases), await compare(cases, rounds));
    }

    const storing = await compare(
      {
        ...byName(LIBRARIES, (library) => (round) => call(library, 'store', `${library}-round-${round}`, size)),
        ...Object.fromEntries(LIBRARIES.map((one) => [`bare ${one}`, () => call(one, 'store', undefined, size)])),
      },
      rounds,
    );
    table['longest task, with no storage (ms)'] = byName(LIBRARIES, (library) => storing(`bare ${library}`));
    table['longest task, storing (ms)'] = byName(LIBRARIES, storing);
    table['one edit writes (rows)'] = byName(LIBRARIES, (library) => storing(library, 'rows'));
    table['one edit writes (characters)'] = byName(LIBRARIES, (library) => storing(library, 'characters'));

    const text = await call('larder', 'dehydrated', size);
    const first = (given) => () => call('larder', 'firstList', given, size);
    const loading = await compare({ fetching: first(undefined), hydrating: first(text) }, rounds);
    for (const way of ['fetching', 'hydrating']) table[`${way} (ms)`] = { larder: loading(way) };
    return table;
  });
}
