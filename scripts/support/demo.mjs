// Builds and serves the demo, for its tests and the benchmark.
import { join } from 'node:path';
import { preview } from 'vite';
import { backendPlugin } from '../../tests/dummy/server/backend-plugin.mjs';
import { binOf, node, root } from './run.mjs';

const app = join(root, 'tests/dummy');
const outDirOf = (mode) => join(app, 'dist', mode);

/** Builds it on `dist/`. A development build has the browser tests too, and a production one the service worker. */
export function buildDemo(mode) {
  const args = [binOf('vite'), 'build', '--mode', mode, '--outDir', outDirOf(mode), '--logLevel', 'error'];
  if (!node(args, { cwd: app, env: { ...process.env, DIST: '1' } })) throw new Error('The demo did not build.');
}

/** Serves the files as a distant host would: each request waits, and a file with a hash in its name is cached for good. */
function distantHost(latency) {
  function delay({ url }, response, next) {
    if (url.startsWith('/assets/')) response.setHeader('cache-control', 'max-age=31536000, immutable');
    setTimeout(next, latency);
  }
  return { name: 'distant-host', configurePreviewServer: ({ middlewares }) => void middlewares.use(delay) };
}

/** Serves that build on a free port, with json-server behind it. Every request takes `latency` milliseconds more. */
export async function serveDemo(mode, { latency } = {}) {
  const server = await preview({
    root: app,
    configFile: false,
    plugins: [latency && distantHost(latency), backendPlugin()],
    build: { outDir: outDirOf(mode) },
    preview: { host: '127.0.0.1', port: 0 },
  });
  return { url: server.resolvedUrls.local[0], close: () => server.close() };
}
