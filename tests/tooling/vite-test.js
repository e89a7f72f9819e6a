import assert from 'node:assert/strict';
import { join } from 'node:path';
import { test } from 'node:test';
import { build, createServer } from 'vite';
import checkModels from '../../dist/tooling/vite.js';
import { launchBrowser } from '../../scripts/support/launch-browser.mjs';
import { makeApp, model } from './support/make-app.js';

const files = { 'index.html': '<h1>Shop</h1>', 'app/models/post.js': model("@belongsTo('user') author;") };
const configOf = ({ root }, rest) => ({
  root,
  configFile: false,
  logLevel: 'silent',
  plugins: [checkModels()],
  ...rest,
});

test('a wrong model fails the build, with its place and a code frame', async () => {
  const app = makeApp(files);
  await assert.rejects(build(configOf(app)), /post.js:4:14[^]*post.author relates to the model "user"[^]*> 4 \|/);

  app.write('app/models/user.js', model());
  await build(configOf(app));
  assert.match(app.read('dist/index.html'), /Shop/);
});

test('checkModels: false turns it off, in the environments that say so', async () => {
  const config = "module.exports = (name) => ({ 'ember-larder': { checkModels: name !== 'production' } });";
  const app = makeApp({ ...files, 'config/environment.js': config });

  await build(configOf(app));
  await assert.rejects(build(configOf(app, { mode: 'development' })), /post.author/);
});

test('the overlay shows the error, goes when it is mended, and comes back', async (t) => {
  const app = makeApp(files);
  const server = await createServer(configOf(app, { server: { host: '127.0.0.1', port: 0 } }));
  t.after(() => server.close());
  await server.listen();
  const browser = await launchBrowser();
  t.after(() => browser.close());
  const page = await browser.newPage();
  const overlay = page.locator('vite-error-overlay .window');

  await page.goto(server.resolvedUrls.local[0]);
  const text = await overlay.innerText();
  assert.match(text, /post.author relates to the model "user"/);
  assert.ok(text.includes(`${join(app.root, 'app/models/post.js')}:4:14`));

  app.write('app/models/user.js', model());
  await overlay.waitFor({ state: 'detached' });

  app.write('app/models/user.js', model("@attr('strng') name;"));
  assert.match(await overlay.innerText(), /Did you mean "string"/);
});
