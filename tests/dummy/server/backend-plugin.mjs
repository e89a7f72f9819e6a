import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { createAPI } from './create-api.mjs';

/** Serves the API from Vite's own server, so that the demo and its tests need one port. */
export function backendPlugin(options) {
  function mount({ middlewares }) {
    middlewares.use('/api', createAPI(options));

    // Some tests start Mock Service Worker, whose script must come from the root.
    middlewares.use('/mockServiceWorker.js', (_request, response) => {
      response.setHeader('content-type', 'text/javascript');
      response.end(readFileSync(createRequire(import.meta.url).resolve('msw/mockServiceWorker.js')));
    });
  }

  return { name: 'demo-backend', configureServer: mount, configurePreviewServer: mount };
}
