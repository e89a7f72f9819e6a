import assert from 'node:assert/strict';
import { createRequire } from 'node:module';
import { serve } from '../support/serve.mjs';

/** Opens a rendered page and adds a task, which only the running app can. Gives the requests that it has made. */
async function takeOver(page, url, html) {
  const requests = [];
  page.on('request', (request) => requests.push(`${request.method()} ${new URL(request.url()).pathname}`));
  await page.route(url, (route) => route.fulfill({ contentType: 'text/html', body: html }));
  await page.goto(url);
  await page.locator('#fastboot-body-start').waitFor({ state: 'detached' });
  await page.getByText('Boil', { exact: true }).waitFor();
  await page.getByText('Add', { exact: true }).click();
  await page.locator('[data-task="3"]').waitFor();
  return requests.filter((line) => line.includes('/api/'));
}

/** Renders pages of the production build in Node, and has the browser take one over. */
export async function renderInFastBoot(app, page) {
  const require = createRequire(app.path('package.json'));
  const FastBoot = require('fastboot');
  const distPath = app.path('dist/production');
  const fastboot = new FastBoot({ distPath, ...require('./config/fastboot.js')() });

  await serve(distPath, async (origin) => {
    async function render(path) {
      const request = { protocol: 'http', url: path, headers: { host: new URL(origin).host } };
      return (await fastboot.visit(path, { request, response: {} })).html();
    }

    // Only the template asks for the owner and the tasks.
    const project = await render('/projects/1');
    assert.match(project, /<h1>Jam<\/h1>\s*<p data-owner>Ada<\/p>.*Pick plums.*Boil/s);
    assert.deepEqual(await takeOver(page, `${origin}/projects/1`, project), ['POST /api/tasks']);

    assert.match(await render('/account'), /Ada likes it dark/);
    assert.match(await render('/people'), /2 persons/);
    assert.match(await render('/back-office/staff'), /Hello, Grace/);

    // Each visit has a store of its own: a shared one would answer from its cache.
    await fetch(`${origin}/api/projects/1`, { method: 'DELETE' });
    assert.match(await render('/projects/1'), /data-error[^>]*>404/);
  });
}
