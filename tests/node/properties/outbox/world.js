import assert from 'node:assert/strict';
import { setImmediate } from 'node:timers/promises';
import { memoryBackend } from '../../../../dist/persist/index.js';
import { Database } from '../writes/database.js';
import { Clock } from './clock.js';
import { Page } from './page.js';
import { Promises } from './promises.js';
import { Server } from './server.js';

const responseOf = ({ status, body }) => ({
  status,
  ok: status < 300,
  headers: new Map(),
  text: async () => (body === undefined ? '' : JSON.stringify(body)),
});

/** A browser with tabs over one disk, a server, and all that is on its way between them. */
export class World {
  log = [];
  pages = [];
  /** Each has `page`, `kind` and `run`. */
  events = [];
  clock = new Clock();
  disk = memoryBackend();
  database = new Database({ cascades: false });
  server = new Server(this);
  token = 'token0';
  version = 0;
  /** Whether the server can be reached, and whether every request that can is answered. */
  isUp = true;
  isCalm = true;
  #ticks = 0;

  constructor(settings) {
    this.settings = settings;
    this.promises = new Promises(this.database, settings);
  }

  tick() {
    return ++this.#ticks;
  }

  get livePages() {
    return this.pages.filter(({ isDead }) => !isDead);
  }

  open() {
    const page = new Page(this, `tab${this.pages.length}`);
    this.pages.push(page);
    void page.read();
    return page;
  }

  /** Nothing that it has begun will end, but for the requests that have left. */
  crash(page) {
    page.isDead = true;
  }

  fetch = (path, { method, headers, body }) =>
    new Promise((resolve, reject) => {
      const page = this.pages.find(({ name }) => name === headers.page);
      const fail = () => reject(new TypeError('Failed to fetch'));
      if (page.isDead) return;
      if (!this.isUp) return fail();
      assert.ok(
        !page.hasSignedOut || method === 'GET' || page.saving,
        `${page.name} sends after its user has signed out`,
      );
      const request = {
        page,
        method,
        path,
        headers,
        body: body && JSON.parse(body),
        isFirstTry: page.saving > 0,
        reads: new Map(page.reads),
      };
      const arrive = (choice) => {
        const answer = this.server.answer(request, choice);
        this.log.push(`  ${page.name} ${method} ${path} ${body ?? ''} → ${answer?.status ?? 'no answer'}`);
        this.events.push({ page, kind: 'answer', run: () => (answer ? resolve(responseOf(answer)) : fail()) });
      };
      this.events.push({ page, kind: 'request', run: arrive });
    });

  /** A tab's transactions and messages keep their order. A request needs no tab once it has left. */
  get possible() {
    const seen = new Set();
    return this.events.filter(({ page, kind }) => {
      const isFirst =
        kind === 'request' || kind === 'answer' || (!seen.has(page.name + kind) && seen.add(page.name + kind));
      return isFirst && (kind === 'request' || !(page.isDead || page.isFrozen));
    });
  }

  /** Lets the pages run until each waits for an event or for time. */
  async pause() {
    do await setImmediate();
    while (this.clock.runNext());
  }

  async run(event, choice = 0) {
    this.events.splice(this.events.indexOf(event), 1);
    this.clock.now++;
    event.run(choice);
    await this.pause();
  }

  /** Lets all events of these kinds happen, and what follows from them. */
  async drain(kinds = ['disk', 'message', 'request', 'answer'], choice = 0) {
    await this.pause();
    for (let count = 0; ; count++) {
      assert.ok(count < 3000, 'The tabs never come to rest');
      const event = this.possible.find(({ kind }) => kinds.includes(kind));
      if (event) await this.run(event, choice && (choice = (choice * 48271) % 0x7fffffff));
      else return;
    }
  }

  /** Lets time pass. A tab that is not frozen goes on meanwhile. */
  async wait(milliseconds, kinds) {
    const end = this.clock.now + milliseconds;
    do await this.drain(kinds);
    while (this.clock.runNext(end - this.clock.now));
    this.clock.now = Math.max(this.clock.now, end);
  }
}
