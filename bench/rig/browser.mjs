import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { require } from './workspace.mjs';

function findChromium() {
  const candidates = process.env.PATH.split(delimiter).flatMap((dir) =>
    ['chromium', 'chromium-browser', 'google-chrome'].map((name) => join(dir, name)),
  );
  const found = process.env.CHROME_BIN ?? candidates.find((path) => existsSync(path));
  if (!found) throw new Error('No Chromium on PATH: install it or set CHROME_BIN.');
  return found;
}

const settings = () => ({
  executablePath: findChromium(),
  args: [
    '--disable-quic',
    '--js-flags=--expose-gc',
    '--enable-precise-memory-info',
    // Each new window would load its address bar's pages, and take a core from the round that is being timed.
    '--disable-features=WebUIOmniboxPopup,WebUIOmniboxAimPopup,WebUIOmniboxFullPopup,InitialWebUI,PreloadTopChromeWebUI',
  ],
});

export const launch = () => require('playwright-core').chromium.launch(settings());

/** Gives `use` a way to open blank pages that share a new profile. Any other page's IndexedDB is only in memory. */
export async function withProfile(use) {
  const profile = await require('playwright-core').chromium.launchPersistentContext('', settings());
  try {
    return await use(() => blankPage(profile));
  } finally {
    await profile.close();
  }
}

/** A blank page at a localhost origin. Nothing it requests leaves the browser. */
export async function blankPage(browser) {
  const page = await browser.newPage();
  const headers = { 'cross-origin-opener-policy': 'same-origin', 'cross-origin-embedder-policy': 'require-corp' };
  await page.route('**/*', (route) =>
    route.fulfill({ headers, contentType: 'text/html', body: '<!doctype html><body>' }),
  );
  await page.goto('http://localhost/');
  return page;
}
