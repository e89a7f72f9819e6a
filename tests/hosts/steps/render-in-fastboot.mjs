import assert from 'node:assert/strict';
import { createRequire } from 'node:module';
import { serve } from '../support/serve.mjs';

/** Renders pages of the production build in Node. */
export async function renderInFastBoot(app) {
  const require = createRequire(app.path('package.json'));
  const FastBoot = require('fastboot');
  const distPath = app.path('dist/production');
  const fastboot = new FastBoot({ distPath, ...require('./config/fastboot.js')() });

  await serve(distPath, async (origin) => {
    async function render(path) {
      const request = { protocol: 'http', url: path, headers: { host: new URL(origin).host } };
      return (await fastboot.visit(path, { request, response: {} })).html();
    }

    // FastBoot does not wait for a relationship that only the template asks for.
    assert.match(await render('/projects/1'), /<h1>Jam<\/h1>\s*<p data-owner><\/p>/);
    assert.match(await render('/account'), /Ada likes it dark/);
    assert.match(await render('/people'), /2 persons/);
    assert.match(await render('/back-office/staff'), /Hello, Grace/);

    // Each visit has a store of its own: a shared one would answer from its cache.
    await fetch(`${origin}/api/projects/1`, { method: 'DELETE' });
    assert.match(await render('/projects/1'), /data-error[^>]*>404/);
  });
}
