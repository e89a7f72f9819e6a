import { once } from 'node:events';
import { createServer } from 'node:http';
import { after, before } from 'node:test';

/** Serves `listener` on loopback while the calling suite runs. Its address is `host`. */
export function listen(listener) {
  const server = createServer(listener);
  const backend = {};

  before(async () => {
    await once(server.listen(0, '127.0.0.1'), 'listening');
    backend.host = `http://127.0.0.1:${server.address().port}`;
  });
  after(() => server.close().closeAllConnections());

  return backend;
}
