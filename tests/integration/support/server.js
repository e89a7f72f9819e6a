const PASS = Symbol('pass');

/** Stands in for `fetch`: records each request and answers from a list of routes. */
class Server {
  /** Every request so far: `{ method, url, headers, body, signal }`, `url` without the page's origin. */
  requests = [];
  #routes = [];
  #fallback;

  /** `fallback` is a `fetch` for the requests that match no route. Without one they get a 404. */
  constructor(fallback) {
    this.#fallback = fallback;
  }

  /** The requests so far, as `'GET /posts/1'`. */
  get log() {
    return this.requests.map(({ method, url }) => `${method} ${url}`);
  }

  /**
   * Answers `'GET /posts/1'` (any query string, unless one is given) with a JSON value, a
   * `Response`, or a function of the request that returns either. The newest route wins.
   */
  on(route, answer) {
    this.#routes.unshift({ route, answer });
  }

  /** Holds the next request to `route`. Await `.arrived`, then call `.release(answer)`, or `.pass()` for the fallback's. */
  hold(route) {
    const arrival = Promise.withResolvers();
    const answer = Promise.withResolvers();
    const answerOnce = (request) => (arrival.resolve(request), answer.promise);
    this.#routes.push({ route, held: true, answer: answerOnce });
    return { arrived: arrival.promise, release: answer.resolve, pass: () => answer.resolve(PASS) };
  }

  fetch = async (input, init) => {
    const sent = new Request(input, init);
    const url = sent.url.startsWith(location.origin) ? sent.url.slice(location.origin.length) : sent.url;
    const request = { method: sent.method, url, headers: Object.fromEntries(sent.headers), signal: sent.signal };
    sent.signal.throwIfAborted();
    this.requests.push(request);

    const line = `${request.method} ${url}`;
    const matches = this.#routes.filter(({ route }) => route === line || route === line.split('?')[0]);
    const match = matches.find(({ held }) => held) ?? matches[0];
    if (match?.held) this.#routes.splice(this.#routes.indexOf(match), 1);

    const text = await sent.text();
    request.body = text && /json/.test(request.headers['content-type']) ? JSON.parse(text) : text || undefined;
    const located = (response) => Object.defineProperty(response, 'url', { value: sent.url });
    if (!match && this.#fallback) return this.#fallback(input, init);
    if (!match) return located(respond(404, { errors: [{ status: '404', title: `No route for ${line}` }] }));

    const aborted = new Promise((_, reject) => {
      if (sent.signal.aborted) reject(sent.signal.reason);
      sent.signal.addEventListener('abort', () => reject(sent.signal.reason));
    });
    const answer = await Promise.race([
      aborted,
      typeof match.answer === 'function' ? match.answer(request) : match.answer,
    ]);
    if (answer === PASS) return this.#fallback(input, init);
    return located(answer instanceof Response ? answer.clone() : respond(200, answer));
  };
}

/** A response with a status. A string body is sent as it is; no body, as none. */
export function respond(status, body, headers = {}) {
  const text = body === undefined ? null : typeof body === 'string' ? body : JSON.stringify(body);
  return new Response(text, { status, headers: { 'content-type': 'application/json', ...headers } });
}

/** Puts a `Server` in the place of `fetch` for each test, as `this.server`. */
export function setupServer(hooks, { passThrough = false } = {}) {
  const realFetch = globalThis.fetch;

  hooks.beforeEach(function () {
    this.server = new Server(passThrough ? realFetch.bind(globalThis) : undefined);
    globalThis.fetch = this.server.fetch;
  });

  hooks.afterEach(() => {
    globalThis.fetch = realFetch;
  });
}

/** The requests so far, with percent-escapes decoded. */
export const readableLog = (server) => server.log.map(decodeURIComponent);
