import assert from 'node:assert/strict';
import { once } from 'node:events';
import { createServer } from 'node:http';
import { text } from 'node:stream/consumers';
import { after, before } from 'node:test';
import { fileURLToPath } from 'node:url';
import { buildSync } from 'esbuild';
import { launchBrowser } from '../../../scripts/support/launch-browser.mjs';
import { launchFirefox } from '../../../scripts/support/launch-firefox.mjs';

const QUOTA_KILOBYTES = 8192;

const FIREFOX_PREFERENCES = {
  'dom.disable_open_during_load': false,
  'dom.popup_maximum': 1000,
  'dom.min_background_timeout_value': 4,
  'dom.timeout.enable_budget_timer_throttling': false,
  'dom.quotaManager.temporaryStorage.fixedLimit': QUOTA_KILOBYTES,
};

const entryPoints = [fileURLToPath(new URL('page.js', import.meta.url))];
const [{ text: script }] = buildSync({ entryPoints, bundle: true, write: false }).outputFiles;

class Tab {
  #waiting;
  #heard;

  /** Resolves with what the page says next. */
  next() {
    return new Promise((resolve) => (this.#heard = resolve));
  }

  hear(outcome, response) {
    this.#waiting = response;
    this.#heard(outcome);
  }

  /** Runs `action(app, argument)` in the page. */
  async run(action, argument, isLast) {
    const answering = this.next();
    this.#waiting.end(JSON.stringify({ source: String(action), argument, isLast }));
    const { value, error } = await answering;
    if (error) throw new Error(error);
    return value;
  }

  /** Runs `action`, and reloads in the task in which that ends. */
  reload(action = () => {}) {
    return this.run(`async (app) => { await (${action})(app); location.reload(); }`, undefined, true);
  }

  close() {
    this.isClosed = true;
    void this.run(() => window.close(), undefined, true);
  }
}

/** A server of pages and tasks, unless it is given an `api`. Each has a port, and so an origin and a storage, of its own. */
async function serve() {
  const site = { tabs: new Map(), uncaught: [], tasks: [], log: [], isDown: false, gate: undefined };
  const http = createServer(async (request, response) => {
    const { pathname, search } = new URL(request.url, site.origin);
    if (site.api && pathname.startsWith('/api/')) return site.api.handle(request, response, pathname.slice(4));
    const body = JSON.parse((await text(request)) || 'null');
    const send = (type, content, headers) =>
      response.writeHead(200, { 'content-type': type, 'cache-control': 'no-store', ...headers }).end(content);
    if (pathname === '/')
      return send('text/html', '<!doctype html><meta charset="utf-8"><script src="/page.js"></script>');
    if (pathname === '/page.js') return send('text/javascript', script);
    if (pathname === '/wipe') return send('text/plain', '', { 'clear-site-data': '"storage"' });
    if (pathname === '/control' && !body.uncaught) return site.tabs.get(search).hear(body, response);
    if (pathname === '/control') site.uncaught.push(body.uncaught);
    if (!pathname.startsWith('/api/')) return response.writeHead(204).end();

    if (site.isDown) return response.destroy();
    site.log.push(`${request.method} ${pathname}`);
    await site.gate;
    const id = Number(pathname.split('/')[3]);
    const task = site.tasks.find((one) => one.id === id);
    if (request.method === 'DELETE') site.tasks = site.tasks.filter((one) => one !== task);
    send('application/json', JSON.stringify(id ? Object.assign(task, body) : site.tasks));
  });
  await once(http.listen(0, '127.0.0.1'), 'listening');
  site.origin = `http://127.0.0.1:${http.address().port}`;
  site.close = () => http.close().closeAllConnections();
  site.addTab = async (open) => {
    const [search, tab] = [`?tab=${site.tabs.size}`, new Tab()];
    site.tabs.set(search, tab);
    await Promise.all([tab.next(), open(`${site.origin}/${search}`)]);
    return tab;
  };
  return site;
}

/** Starts the browser that `LARDER_BROWSER` names. Returns a function that gives a test a site of its own. */
export function setupBrowser() {
  const isFirefox = process.env.LARDER_BROWSER === 'Firefox';
  let browser, home, opener, devtools;
  let opening = Promise.resolve();

  before(async () => {
    [browser, home] = await Promise.all([isFirefox ? launchFirefox(FIREFOX_PREFERENCES) : launchBrowser(), serve()]);
    const page = await (isFirefox ? browser : await browser.newContext()).newPage();
    opener = await home.addTab((url) => page.goto(url));
    devtools = isFirefox ? undefined : await page.context().newCDPSession(page);
  });
  after(async () => {
    await browser.close();
    home.close();
  });

  return async (t) => {
    const site = await serve();
    await devtools?.send('Storage.overrideQuotaForOrigin', { origin: site.origin, quotaSize: QUOTA_KILOBYTES * 1024 });
    t.after(async () => {
      for (const tab of site.tabs.values()) if (!tab.isClosed) tab.close();
      await new Promise((done) => setTimeout(done, 50));
      site.close();
      assert.deepEqual(site.uncaught, []);
    });
    const openWindow = (url) => opener.run((_app, url) => void window.open(url, '_blank', 'noopener'), url);
    // The opener does one thing at a time.
    site.open = () => site.addTab((url) => (opening = opening.then(() => openWindow(url))));
    return site;
  };
}
