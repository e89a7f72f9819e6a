import { once } from 'node:events';
import { createServer, request as forward } from 'node:http';
import { buffer } from 'node:stream/consumers';

/** A bad network in front of the server at `target`, for the length of test `t`. Its address is `host`. */
export async function proxy(t, target) {
  const log = [];
  const rules = [];
  const server = createServer(async (request, response) => {
    const { method, url } = request;
    const body = await buffer(request);
    log.push(`${method} ${url}`);
    const index = rules.findIndex((rule) => rule.method === method);
    const [rule] = index < 0 ? [] : rules.splice(index, 1);
    const headers = { ...request.headers, connection: 'close' };
    // Django's development server answers a HEAD with a body, which is an error once the answer has been read.
    const forwarded = forward(target + url, { method, headers }).on('error', () => {});
    const [answer] = await once(forwarded.end(body), 'response');
    const content = await buffer(answer);
    await rule?.meet(response);
    if (!response.destroyed)
      response.writeHead(answer.statusCode, { ...answer.headers, connection: 'close' }).end(content);
  });
  const listen = (port) => once(server.listen(port, '127.0.0.1'), 'listening');
  const close = () => server.close().closeAllConnections();
  await listen(0);
  const { port } = server.address();
  t.after(close);

  return {
    host: `http://127.0.0.1:${port}`,
    /** The requests that have reached the server. */
    log,
    /** The server carries out the next such request, and its answer is lost. */
    loseAnswer: (method) => void rules.push({ method, meet: (response) => response.destroy() }),
    /** Resolves when the server has carried out the next such request, with a function that lets its answer through. */
    holdAnswer: (method) => new Promise((held) => rules.push({ method, meet: () => new Promise(held) })),
    goOffline: close,
    goOnline: () => listen(port),
  };
}
