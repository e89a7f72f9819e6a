import { buildDemo, serveDemo } from './demo.mjs';
import { launchBrowser } from './launch-browser.mjs';
import { launchFirefox } from './launch-firefox.mjs';
import { runPage } from './run-page.mjs';

const LAUNCHERS = { Chromium: launchBrowser, Firefox: launchFirefox };

/** Builds the demo with its tests, and runs them in a browser, with json-server behind it. */
export async function browserTests(name, filter = '') {
  const browser = await LAUNCHERS[name]();
  let server;
  try {
    console.log(`${name} ${browser.version()}`);
    buildDemo('development');
    server = await serveDemo('development');
    const url = `${server.url}tests/index.html?hidepassed&filter=${encodeURIComponent(filter)}`;
    return await runPage(await browser.newPage(), url);
  } finally {
    await browser.close();
    await server?.close();
  }
}
