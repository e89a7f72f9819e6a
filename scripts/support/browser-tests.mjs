import { join } from 'node:path';
import { preview } from 'vite';
import { backendPlugin } from '../../tests/dummy/server/backend-plugin.mjs';
import { launchBrowser } from './launch-browser.mjs';
import { binOf, node, root } from './run.mjs';

const app = join(root, 'tests/dummy');
const SILENCE_SECONDS = 120;

function build() {
  const args = [binOf('vite'), 'build', '--mode', 'development', '--logLevel', 'error'];
  if (!node(args, { cwd: app, env: { ...process.env, DIST: '1' } })) throw new Error('The test app did not build.');
}

/** Prints what the page reports (see tests/dummy/tests/report-to-runner.js) until its run ends. */
function runPage(page, url) {
  const counts = { passed: 0, failed: 0 };
  let consoleLines = [];
  let lastTest;
  let watchdog;

  return new Promise((resolve, reject) => {
    const stop = (why) => reject(new Error([why, ...consoleLines].join('\n')));
    watchdog = setTimeout(
      () => stop(`No result for ${SILENCE_SECONDS} s after ${lastTest ?? 'the start'}.`),
      SILENCE_SECONDS * 1000,
    );

    function report({ done, name, passed, problems }) {
      if (done) return resolve(counts);
      watchdog.refresh();
      lastTest = name;
      counts[passed ? 'passed' : 'failed']++;
      console.log(`${passed ? '✔' : '✖'} ${name}`);
      if (!passed) console.log([...problems, ...consoleLines].join('\n').replace(/^/gm, '    '));
      consoleLines = [];
    }

    page.on('console', (message) => consoleLines.push(`console: ${message.text()}`));
    page.on('pageerror', (error) => consoleLines.push(`uncaught: ${error.stack}`));
    page.on('crash', () => stop('The page crashed.'));
    page
      .exposeFunction('reportToRunner', report)
      .then(() => page.goto(url, { timeout: 0 }))
      .catch(reject);
  }).finally(() => clearTimeout(watchdog));
}

/** Builds the demo with its tests, and runs them in a browser, with json-server behind it. */
export async function browserTests(filter = '') {
  const browser = await launchBrowser();
  let server;
  try {
    console.log(`Chromium ${browser.version()}`);
    build();
    server = await preview({
      root: app,
      configFile: false,
      plugins: [backendPlugin()],
      preview: { host: '127.0.0.1', port: 0 },
    });
    const url = `${server.resolvedUrls.local[0]}tests/index.html?hidepassed&filter=${encodeURIComponent(filter)}`;
    return await runPage(await browser.newPage(), url);
  } finally {
    await browser.close();
    await server?.close();
  }
}
