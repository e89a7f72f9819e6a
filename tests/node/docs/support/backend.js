import { once } from 'node:events';
import jsonServer from 'json-server';

export const seed = () => ({
  projects: [
    { id: 1, name: 'Home' },
    { id: 2, name: 'Work' },
  ],
  tasks: [
    { id: 1, title: 'Paint', priority: 2, done: false, project: 1, owner: 1 },
    { id: 2, title: 'Sweep', priority: 1, done: true, project: 1, owner: null },
    { id: 3, title: 'File taxes', priority: 3, done: false, project: 2, owner: null },
  ],
  users: [{ id: 1, name: 'Ada' }],
  user: { id: 1, name: 'Ada' },
  settings: { theme: 'dark' },
});

/** Starts json-server, and sends it every `fetch` of test `t`, whatever its host. Returns the log of requests. */
export async function startBackend(t) {
  const app = jsonServer
    .create()
    .use(jsonServer.bodyParser, jsonServer.rewriter({ '/me': '/user', '/projects/:id/tasks*': '/tasks$2' }))
    .use(({ body }, response, next) =>
      body.title === '' ? response.status(422).json({ errors: { title: ['must not be blank'] } }) : next(),
    )
    .get('/tasks/stats', (_, response) => response.json({ open: 2 }))
    .post('/tasks/1/complete', (_, response) => response.json({ id: 1, done: true }))
    .use(jsonServer.router(seed()));
  const server = app.listen(0, '127.0.0.1');
  await once(server, 'listening');
  t.after(() => server.close().closeAllConnections());

  const log = [];
  const { fetch } = globalThis;
  t.mock.method(globalThis, 'fetch', (url, options) => {
    const path = url.replace(/^https?:\/\/[^/]+/, '');
    log.push({ line: `${options.method} ${decodeURIComponent(path)}`, body: options.body });
    return fetch(`http://127.0.0.1:${server.address().port}${path}`, options);
  });
  return log;
}
