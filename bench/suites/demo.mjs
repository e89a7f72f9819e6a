// The demo's second visit, from the start of the navigation to the first task on the page.
import { withProfile } from '../rig/browser.mjs';
import { median } from './measure.mjs';

const LATENCY = 150;

// Larder's storage steps aside where there is no IndexedDB, so every case runs the same build.
const NO_STORAGE = 'delete globalThis.indexedDB';
const NO_WORKER = 'delete Navigator.prototype.serviceWorker';
const CASES = { storage: [], 'no storage': [NO_STORAGE], 'no storage, no service worker': [NO_STORAGE, NO_WORKER] };

const WATCH = `globalThis.firstList = new Promise((resolve) => {
  const look = () => document.querySelector('.task') && resolve(performance.now());
  new MutationObserver(look).observe(document, { childList: true, subtree: true });
})`;

async function visit(profile, url, scripts) {
  const page = await profile.newPage();
  for (const script of [...scripts, WATCH]) await page.addInitScript(script);
  await page.goto(url, { waitUntil: 'commit' });
  const time = await page.evaluate('firstList');
  await page.evaluate('navigator.serviceWorker?.ready.then(() => {})');
  await page.waitForLoadState('networkidle');
  await page.close();
  return time;
}

export async function demo(_browser, { rounds }) {
  const { buildDemo, serveDemo } = await import('../../scripts/support/demo.mjs');
  buildDemo('production');
  // Each has its own port, and so its own origin, disk and worker.
  const cases = [];
  for (const [name, scripts] of Object.entries(CASES))
    cases.push({ name, scripts, times: [], server: await serveDemo('production', { latency: LATENCY }) });

  try {
    await withProfile(async (newPage) => {
      const profile = (await newPage()).context();
      for (let round = 0; round <= rounds; round++)
        for (const { server, scripts, times } of cases) times.push(await visit(profile, server.url, scripts));
    });
  } finally {
    await Promise.all(cases.map(({ server }) => server.close()));
  }
  return { 'second visit (ms)': Object.fromEntries(cases.map(({ name, times }) => [name, median(times.slice(1))])) };
}
