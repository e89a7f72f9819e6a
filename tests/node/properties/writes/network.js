/** As little of a `Response` as a polyfill gives, since a real one would take most of a run's time. */
const responseOf = (status, body) => ({
  status,
  ok: status < 300,
  headers: new Map(),
  text: async () => (body === undefined ? '' : JSON.stringify(body)),
});

/** Holds each request until the sequence ends it. */
export class Network {
  /** Each has `answer` once the server has seen it. */
  pending = [];

  /** `onRequest` may add to a request, as it leaves. */
  constructor(onRequest) {
    this.fetch = (path, { method, headers, body }) =>
      new Promise((resolve, reject) => {
        const request = { method, path, headers, body: body && JSON.parse(body), resolve, reject };
        this.pending.push(request);
        onRequest(request);
      });
  }

  deliver(request) {
    const { status, body, isLost } = request.answer;
    this.pending.splice(this.pending.indexOf(request), 1);
    if (isLost) request.reject(new TypeError('Failed to fetch'));
    else request.resolve(responseOf(status, body));
  }
}
