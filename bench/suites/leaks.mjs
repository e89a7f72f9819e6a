import { blankPage } from '../rig/browser.mjs';
import { build } from './measure.mjs';

/** To keep even one small object for each round would take more. */
const MAX_BYTES_A_ROUND = 20;

/** How much Larder's heap grows over many rounds of work whose results are dropped. */
export async function leaks(browser, { size }) {
  const classic = await build('stores/classic.js', 'larder');
  const following = await build('following.js', 'larder');
  const scripts = {
    polls: classic,
    'live queries': classic,
    'push and unload': classic,
    drafts: await build('drafts/larder.js', 'larder'),
    'stopped observers': following,
    'dropped resources': following,
    'destroyed resources': following,
  };
  const table = {};
  for (const [name, content] of Object.entries(scripts)) {
    const page = await blankPage(browser);
    await page.addScriptTag({ content });
    const bytes = await page.evaluate((args) => globalThis.bench.leak(...args), [name, size]);
    if (bytes / size > MAX_BYTES_A_ROUND) throw new Error(`${size} rounds of ${name} grew the heap by ${bytes} bytes.`);
    table[name] = { rounds: size, 'growth (kB)': bytes / 1000, 'bytes a round': bytes / size };
    await page.close();
  }
  return table;
}
