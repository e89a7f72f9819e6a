// Runs the hosts' acceptance suite on the first release of each minor version of Ember. See docs/hosts.md.
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { launchBrowser } from '../../../scripts/support/launch-browser.mjs';
import { runPage } from '../../../scripts/support/run-page.mjs';
import { serve } from '../support/serve.mjs';
import { shell } from '../support/shell.mjs';
import { bundleTests } from './bundle-tests.mjs';

const LAST_MINORS = { 4: 12, 5: 12, 6: 12, 7: 4 };
const FIRST_RELEASES = [
  '3.28.0',
  ...Object.entries(LAST_MINORS).flatMap(([major, last]) =>
    Array.from({ length: last + 1 }, (_, minor) => `${major}.${minor}.0`),
  ),
];

const PAGE = `<!doctype html>
<link rel="icon" href="data:," />
<div id="qunit"></div>
<div id="qunit-fixture"><div id="ember-testing-container"><div id="ember-testing"></div></div></div>
<script type="module" src="/tests.js"></script>`;

/** Only Ember's own files are needed, and none of the build tools that it depends on. */
async function unpackEmber(version, folder) {
  mkdirSync(folder);
  await shell(folder, ['npm', 'pack', `ember-source@${version}`]);
  await shell(folder, ['tar', '-xzf', `ember-source-${version}.tgz`]);
  return join(folder, 'package');
}

async function testRelease(version, folder, page) {
  const ember = await unpackEmber(version, folder);
  writeFileSync(join(folder, 'tests.js'), await bundleTests(ember, version));
  writeFileSync(join(folder, 'index.html'), PAGE);

  const { passed, failed } = await serve(folder, (origin) => runPage(page, origin, { quiet: true }));
  if (failed || !passed) throw new Error(`${failed} of ${passed + failed} tests failed`);
  return passed;
}

const versions = process.argv.length > 2 ? process.argv.slice(2) : FIRST_RELEASES;
const browser = await launchBrowser();
const folder = mkdtempSync(join(tmpdir(), 'larder-releases-'));
let failed = 0;

for (const version of versions) {
  const page = await browser.newPage();
  try {
    console.log(`✔ Ember ${version} (${await testRelease(version, join(folder, version), page)} tests)`);
  } catch (error) {
    console.log(`✖ Ember ${version}\n${error.message.replace(/^/gm, '    ')}`);
    failed++;
  }
  await page.close();
}
await browser.close();
rmSync(folder, { recursive: true, force: true });

console.log(`${versions.length - failed} passed, ${failed} failed`);
process.exitCode = failed ? 1 : 0;
