// Each of these gives the `origin` of an example with fresh data, and the means to `close` it.
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import jsonServer from 'json-server';
import { shell } from '../../hosts/support/shell.mjs';

const load = (...path) => import(pathToFileURL(join(...path)));

/** As `npm run <name>` does. Each framework makes its own checks there, and React its Strict Mode's. */
export async function development(folder, name) {
  const { createServer } = await load(createRequire(join(folder, 'package.json')).resolve('vite'));
  const server = await createServer({
    root: join(folder, name),
    cacheDir: join(folder, 'node_modules/.vite', name),
    logLevel: 'warn',
    server: { host: '127.0.0.1', port: 0, watch: null },
  });
  await server.listen();
  return { origin: new URL(server.resolvedUrls.local[0]).origin, close: () => server.close() };
}

export async function production(folder, name) {
  const vite = (...args) => shell(folder, [join(folder, 'node_modules/.bin/vite'), 'build', name, ...args]);
  const built = join(folder, name, 'dist');
  await vite();

  const app = (await load(folder, 'shared/backend.js')).createBackend();
  if (name === 'react') {
    await vite('--ssr', 'server.jsx', '--outDir', 'dist/server');
    const { renderPage } = await load(built, 'server/server.js');
    const template = readFileSync(join(built, 'index.html'), 'utf8');
    app.get('/', (_, response, next) => renderPage(template, origin).then((page) => response.send(page), next));
  }
  const server = app.use(jsonServer.defaults({ static: built, logger: false })).listen(0, '127.0.0.1');
  await once(server, 'listening');
  const origin = `http://127.0.0.1:${server.address().port}`;
  return { origin, close: () => server.close().closeAllConnections() };
}
