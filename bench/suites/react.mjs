import { build, measure } from './measure.mjs';

/** One edit of a row's title, in a React list of the given size. */
export async function react(browser, options) {
  const scripts = {};
  for (const name of ['larder', 'mobx', 'tanstack-db']) scripts[name] = await build(`react/${name}.js`, 'larder');
  const renders = await measure(browser, scripts, { ...options, workload: 'renders', rounds: 1 });
  if (renders.larder !== 1) throw new Error(`One edit rendered ${renders.larder} rows.`);
  return {
    'rows rendered': renders,
    'one edit (ms)': await measure(browser, scripts, { ...options, workload: 'edit' }),
  };
}
