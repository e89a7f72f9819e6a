import assert from 'node:assert/strict';
import { Handler, payloadOf, Refusal, render } from '../writes/api.js';
import { partsOf } from '../writes/facts.js';
import { singular } from '../writes/json-api.js';

const ERRORS = { errors: [{ detail: 'No', source: { pointer: '/data/attributes/name' } }] };

/** What may become of a request, each as often as it stands here. */
const FATES = [
  ...Array(8).fill({}),
  { isDropped: true },
  { isLost: true },
  { isLost: true },
  { isLost: true, status: 504 },
  { isDropped: true, status: 503 },
  { isDropped: true, status: 429 },
  { isDropped: true, status: 422 },
];

const RULES = {
  keyFor: (key) => key,
  isNameless: () => false,
  wasUnloaded: () => false,
  mayReuse: () => false,
  couldMean: () => true,
  hasHeld: () => true,
};

/** The server of the random test of writes, with a token and idempotency keys. It checks each change as it makes it. */
export class Server {
  #answersByKey = new Map();
  /** By fact: when it last changed. */
  #changedAt = new Map();

  constructor(world) {
    this.world = world;
    this.database = world.database;
  }

  /** Gives `{ status, body }`, or nothing if no answer is to arrive. */
  answer(request, choice) {
    const { isDropped, isLost, status } = this.world.isCalm ? {} : FATES[choice % FATES.length];
    if (request.headers.token !== this.world.token) return { status: 401, body: {} };
    const isRepeat = this.#answersByKey.has(request.headers['Idempotency-Key']);
    if (isDropped && !(status === 422 && (!request.body || isRepeat)))
      return status && { status, body: status === 422 ? ERRORS : {} };
    const answer = this.#handle(request);
    return isLost ? status && { status, body: {} } : answer;
  }

  asOther(change) {
    for (const { fact } of this.database.transaction(change)) this.#changedAt.set(fact, this.world.tick());
  }

  #handle(request) {
    const { database, world } = this;
    const { method, path, headers, body, page } = request;
    const { style } = world.settings;
    const [, plural, id] = path.split('/');
    if (method === 'HEAD') return { status: 200 };
    if (plural === 'created') {
      const row = database.has(id) && database.rows.get(id);
      return row ? { status: 200, body: payloadOf(row, style, () => render(database, row, style)) } : { status: 204 };
    }

    const key = world.settings.breaks === 'its idempotency keys' ? undefined : headers['Idempotency-Key'];
    const known = this.#answersByKey.get(key);
    if (known) assert.deepEqual(body, known.sent, 'A key comes again with another body');
    if (known) return known;

    const isUnwanted = (task) => world.promises.wishes.some(({ fact, value }) => fact === `${task}.exists` && !value);
    const handler = new Handler(database, world.settings, { ...RULES, isUnwanted });
    const root = id && database.find(singular(plural), id)?.key;
    try {
      let makeBody;
      const changes = database.transaction(() => (makeBody = handler.handle(request)));
      if (method === 'GET' && root) page.reads.set(root, world.tick());
      for (const change of changes) this.#audit(request, root, change);
      const answer = { status: makeBody() ? 200 : 204, body: makeBody(), sent: body };
      if (key) this.#answersByKey.set(key, answer);
      return answer;
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
      return { status: error.status, body: error.status === 422 ? ERRORS : {} };
    }
  }

  /** A change that has waited writes nothing that the user did not ask for, unless that changed after it was read. */
  #audit({ page, isFirstTry, reads, headers }, root, { fact, value, how }) {
    const { world } = this;
    const changedAt = this.#changedAt.get(fact) ?? 0;
    this.#changedAt.set(fact, world.tick());
    const isAsked = world.promises.serve(fact, value);
    // A first try sends what its tab knows, as any save does, and a request that is repeated sends what it sent.
    if (isAsked || how === 'effect' || isFirstTry || headers['Idempotency-Key']) return;
    const readAt = reads.get(root ?? partsOf(fact).key) ?? Infinity;
    assert.ok(changedAt > readAt, `${page.name} sets ${fact} to ${value}, which the user did not ask for, or has had`);
  }
}
