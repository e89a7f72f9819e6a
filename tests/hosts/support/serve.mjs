import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import jsonServer from 'json-server';

const seed = () => JSON.parse(readFileSync(new URL('seed.json', import.meta.url), 'utf8'));

/** json-server at /api, with the controls that overlays/suite/tests/helpers/backend.js calls. */
function addBackend(server) {
  const api = jsonServer.router(seed());
  let requests = [];
  let held;

  const controls = {
    hold: () => void (held = []),
    release() {
      held?.forEach((proceed) => proceed());
      held = undefined;
    },
    reset() {
      controls.release();
      requests = [];
      api.db.setState(seed());
    },
    requests: () => requests,
    data: () => api.db.getState(),
  };
  server.post('/control/:command', ({ params }, response) => response.json(controls[params.command]() ?? null));

  server.use('/api', ({ method, originalUrl, headers }, response, next) => {
    requests.push({ method, url: originalUrl, headers });
    if (headers.authorization === 'Bearer expired') response.status(401).json({});
    else if (held) held.push(next);
    else next();
  });
  server.use('/api', api);
}

/** Serves a build and its backend on loopback for as long as `use(origin)` takes. */
export async function serve(folder, use) {
  const app = jsonServer.create();
  addBackend(app);
  app.get('/testem.js', (_, response) => response.type('js').send(''));
  app.use(jsonServer.defaults({ static: folder, logger: false, noGzip: true }));
  app.get('*', (_, response) => response.sendFile(join(folder, 'index.html')));

  const server = app.listen(0, '127.0.0.1');
  await once(server, 'listening');
  try {
    return await use(`http://127.0.0.1:${server.address().port}`);
  } finally {
    server.close();
    server.closeAllConnections();
  }
}
