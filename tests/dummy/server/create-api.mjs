import { readFileSync } from 'node:fs';
import jsonServer from 'json-server';

const REQUIRED = ['name', 'title', 'workspace'];

const seed = JSON.parse(readFileSync(new URL('./db.json', import.meta.url), 'utf8'));

/** The demo's backend, as middleware: json-server on a copy of db.json that lives in memory. */
export function createAPI({ latency = 0 } = {}) {
  const app = jsonServer.create();
  const router = jsonServer.router(structuredClone(seed));

  app.use(jsonServer.bodyParser);

  // For tests: back to the seed, with the collections in the body in place of its own.
  app.post('/reset', (request, response) => {
    router.db.setState({ ...structuredClone(seed), ...request.body });
    response.sendStatus(204);
  });

  app.use((_request, response, next) => {
    response.set('cache-control', 'no-store');
    setTimeout(next, latency);
  });

  // json-server validates nothing, and the demo should have a server's objections to show.
  app.use(({ body }, response, next) => {
    const blank = REQUIRED.find((name) => name in body && !String(body[name] ?? '').trim());
    if (!blank) return next();
    response.status(422).json({ errors: { [blank]: ['cannot be blank'] } });
  });

  app.all(['/projects', '/projects/:id'], ({ body, params }, response, next) => {
    const isTwin = ({ id, name }) => String(id) !== params.id && name === body.name;
    if (!router.db.get('projects').value().some(isTwin)) return next();
    response.status(422).json({ errors: { name: ['is already taken'] } });
  });

  app.all(['/tasks', '/tasks/:id'], ({ body, params }, response, next) => {
    const tasks = router.db.get('tasks').value();
    const own = tasks.find(({ id }) => String(id) === params.id);
    const projectId = String(body.projectId ?? own?.projectId);
    const isTwin = (task) => task !== own && task.title === body.title && String(task.projectId) === projectId;
    if (!tasks.some(isTwin)) return next();
    response.status(422).json({ errors: { title: ['is already in this project'] } });
  });

  return app.use(router);
}
