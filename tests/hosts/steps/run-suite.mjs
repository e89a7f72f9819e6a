import assert from 'node:assert/strict';
import { runPage } from '../../../scripts/support/run-page.mjs';
import { build } from '../support/build.mjs';
import { serve } from '../support/serve.mjs';

const DEPRECATION = /DEPRECATION: [^]*?\[deprecation id: ([^\]]+)\]/;

/** Runs the app's tests in the browser. A deprecation fails them, unless it is known as another addon's. */
export async function runSuite(app, page) {
  const { extendsArrays, otherDeprecations = [] } = app.host;
  const deprecations = new Map();
  page.on('console', (message) => deprecations.set(DEPRECATION.exec(message.text())?.[1], message.text()));

  const { passed, failed } = await serve(await build(app, 'test'), (origin) =>
    runPage(page, `${origin}/tests/index.html?hidepassed${extendsArrays ? '&extendsArrays' : ''}`, { quiet: true }),
  );
  assert.ok(passed && !failed, `${failed} of ${passed + failed} tests failed`);

  assert.ok(deprecations.has('my-app.canary'), 'deprecations can be seen');
  for (const id of [undefined, 'my-app.canary', ...otherDeprecations]) deprecations.delete(id);
  assert.ok(!deprecations.size, [...deprecations.values()].join('\n'));
  return `${passed} tests`;
}
