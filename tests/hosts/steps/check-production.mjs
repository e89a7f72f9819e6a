import assert from 'node:assert/strict';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { build } from '../support/build.mjs';
import { serve } from '../support/serve.mjs';

// Text that survives minifying, from each part that production must not carry.
const DEVELOPMENT_ONLY = {
  'test support': 'Call setupLarder(hooks) after',
  'memory adapter': 'The memory backend was told to fail',
  "Inspector's adapter": 'isModified',
  'development advice': 'Await the relationship first',
};

function scriptsIn(folder) {
  return readdirSync(folder, { recursive: true })
    .filter((file) => file.endsWith('.js'))
    .map((file) => readFileSync(join(folder, file), 'utf8'))
    .join('\n');
}

/** Uses the production build in the browser, and looks in it for what only the test build should have. */
export async function checkProduction(app, page) {
  const folder = await build(app, 'production');
  const errors = [];
  page.on('pageerror', (error) => errors.push(error.stack));

  await serve(folder, async (origin) => {
    const sees = (text) =>
      page
        .getByText(text, { exact: true })
        .waitFor()
        .catch((error) => errors.push(error.message));

    await page.goto(`${origin}/projects/1`);
    await sees('Ada');
    await sees('Boil');
    await page.getByText('Add', { exact: true }).click();
    await sees('3 tasks');
    await page.locator('[data-task="3"]').waitFor();

    await page.goto(`${origin}/account`);
    await sees('Ada likes it dark');
  }).catch((error) => errors.push(error.message));
  assert.ok(!errors.length, errors.join('\n'));

  const [production, development] = [folder, app.path('dist/test')].map(scriptsIn);
  for (const [part, text] of Object.entries(DEVELOPMENT_ONLY)) {
    assert.ok(development.includes(text), `"${text}" no longer marks the ${part}`);
    assert.ok(!production.includes(text), `the production build has the ${part}`);
  }
}
