// A plain REST server with rows in memory. It takes a client's id, honours `Idempotency-Key`, and locks a row that has a `version`.
import { once } from 'node:events';
import { createServer } from 'node:http';
import { text } from 'node:stream/consumers';

/** Faults for `server.on`. Each is given the response, and a function that does the request and gives its answer. */
export const refuse = (status, body, headers) => () => [status, body, headers];
export const dropRequest = (response) => void response.destroy();
export const dropAnswer = (response, perform) => void (perform(), response.destroy());
export function cutAnswer(response, perform) {
  perform();
  response.writeHead(200, { 'content-type': 'application/json', 'content-length': 99 });
  response.write('{', () => response.destroy());
}
export const invalid = (attribute, detail) =>
  refuse(422, { errors: [{ detail, source: { pointer: `/data/attributes/${attribute}` } }] });

export class RestServer {
  requests = [];
  /** While this is set, every connection is cut and nothing is logged. */
  isDown = false;
  #faults = new Map();
  #answers = new Map();
  #lastId = 100;

  constructor(tables) {
    this.tables = structuredClone(tables);
  }

  get log() {
    return this.requests.map(({ line }) => line);
  }

  get writes() {
    return this.requests.filter(({ line }) => !/^(GET|HEAD)/.test(line));
  }

  get written() {
    return this.writes.map(({ line }) => line);
  }

  row(table, id) {
    return this.tables[table].find((row) => String(row.id) === String(id));
  }

  insert(table, values) {
    const row = { ...values, id: values.id ?? ++this.#lastId };
    this.tables[table].push(row);
    return row;
  }

  /** Has each request for `'PUT /tasks/1'` meet a fault, until the function that it returns is called. */
  on(line, fault) {
    this.#faults.set(line, fault);
    return () => this.#faults.delete(line);
  }

  once(line, fault) {
    const usual = this.#faults.get(line);
    this.on(line, (...given) => (this.on(line, usual), fault(...given)));
  }

  /** Resolves when the request has come, with a function that does it and one that answers it. */
  hold(line) {
    return new Promise((arrived) =>
      this.once(line, (_response, perform) => new Promise((end) => arrived({ perform, answer: () => end(perform()) }))),
    );
  }

  async handle(incoming, response, path = incoming.url) {
    const { method, headers } = incoming;
    const sent = await text(incoming).catch(() => null);
    if (this.isDown || sent === null) return void response.destroy();
    const body = sent && /json/.test(headers['content-type']) ? JSON.parse(sent) : {};
    const request = { line: `${method} ${path}`, headers, text: sent, body };
    this.requests.push(request);

    let answer;
    const perform = () => (answer ??= this.#answerOnce(request));
    const fault = this.#faults.get(request.line) ?? this.#faults.get('*');
    const [status, content, more] = (fault ? await fault(response, perform, request) : perform()) ?? [];
    if (status)
      response.writeHead(status, { 'content-type': 'application/json', ...more }).end(JSON.stringify(content));
  }

  async listen(t) {
    const http = createServer((request, response) => this.handle(request, response));
    await once(http.listen(0, '127.0.0.1'), 'listening');
    t.after(() => http.close().closeAllConnections());
    return `http://127.0.0.1:${http.address().port}`;
  }

  #answerOnce(request) {
    const key = request.headers['idempotency-key'];
    const answer = this.#answers.get(key) ?? structuredClone(this.#answer(request));
    if (key) this.#answers.set(key, answer);
    return answer;
  }

  #answer({ line, body }) {
    const [, method, table, id] = /^(\w+) \/(\w+)\/?([^/?]*)/.exec(line);
    const rows = this.tables[table];
    if (!rows) return [404];
    // A singular resource.
    if (!Array.isArray(rows)) return [200, Object.assign(rows, body)];
    if (!id && method !== 'POST') return [200, rows.map((row) => this.#show(table, row))];
    if (!id) return body.id && this.row(table, body.id) ? [409] : [201, this.#show(table, this.insert(table, body))];

    const row = this.row(table, id);
    if (!row) return [404];
    if (method === 'DELETE') return (rows.splice(rows.indexOf(row), 1), [204]);
    if (method === 'PUT' && row.version !== body.version) return [409];
    if (method === 'PUT') Object.assign(row, body, { id: row.id }, row.version && { version: row.version + 1 });
    return [200, this.#show(table, row)];
  }

  #show(table, row) {
    if (table !== 'projects') return row;
    const tasks = this.tables.tasks.filter(({ project }) => String(project) === String(row.id));
    return { tasks: tasks.map(({ id }) => id), ...row };
  }
}
