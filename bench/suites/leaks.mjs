import { blankPage } from '../rig/browser.mjs';
import { build } from './measure.mjs';

/** How much Larder's heap grows over many rounds of work whose results are dropped. */
export async function leaks(browser, { size }) {
  const content = await build('stores/classic.js', 'larder');
  const table = {};
  for (const name of ['polls', 'push and unload']) {
    const page = await blankPage(browser);
    await page.addScriptTag({ content });
    const bytes = await page.evaluate((args) => globalThis.bench.leak(...args), [name, size]);
    table[name] = { rounds: size, 'growth (kB)': bytes / 1000, 'bytes a round': bytes / size };
    await page.close();
  }
  return table;
}
