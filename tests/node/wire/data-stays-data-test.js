import assert from 'node:assert/strict';
import { describe, test } from 'node:test';
import fc from 'fast-check';
import { attr, JSONAPIAdapter, JSONAPISerializer, RESTSerializer } from '../../../dist/core/index.js';
import { reply, serve } from './serve.js';
import { ids, rejection, tracker } from './tracker.js';

describe('URLs', () => {
  test('any id, segment, query key and query value arrives as it was given', async (t) => {
    const { store, server } = await tracker(t, { adapter: { path: 'projects/:parent/tasks' } });
    const unit = fc.constantFrom(...'/\\?#&=%+.:;@ \n\té😀a', '..', '%2e', '$&', ':parent');
    const text = fc.string({ unit, minLength: 1 }).filter((given) => !/^\.\.?$/.test(given));
    const arrives = async (parent, value) => {
      await rejection(store.findRecord('task', value, { adapterOptions: { parent } }));
      assert.deepEqual(server.last.url.split('/').map(decodeURIComponent), ['', 'projects', parent, 'tasks', value]);
      await rejection(store.query('task', { parent: 1, [parent]: value }));
      assert.deepEqual([...new URL(server.last.url, server.host).searchParams], [[parent, value]]);
    };
    await fc.assert(fc.asyncProperty(text, text, arrives), { seed: 1, numRuns: 60 });
  });

  test('a dot segment is refused, and nothing is sent', async (t) => {
    const { store, server } = await tracker(t, { adapters: { task: { path: 'projects/:project/tasks' } } });
    for (const dots of ['.', '..']) {
      await assert.rejects(store.findRecord('user', dots), /cannot be a segment/);
      await assert.rejects(store.query('task', { project: dots }), /cannot be a segment/);
      await assert.rejects(store.invoke('user', `${dots}/admin`), /cannot be a segment/);
    }
    assert.deepEqual(server.log, []);
  });

  test('every kind of query value has a form', async (t) => {
    const { store, server, load } = await tracker(t);
    const [one, two] = [1, 2].map((id) => load('user', { id }));
    const queries = [
      [{ a: 0, b: false, c: '', d: null, e: undefined }, 'a=0&b=false&c=&d='],
      [{ f: { g: [1, 2], h: [{ i: 1 }] } }, 'f[g][]=1&f[g][]=2&f[h][0][i]=1'],
      [{ at: [new Date(0)], site: new URL('http://a/') }, 'at[]=1970-01-01T00:00:00.000Z&site=http://a/'],
      [{ by: one, for: [one, two], in: new Set([3]) }, 'by=1&for[]=1&for[]=2&in[]=3'],
      [{ q: '😀'.slice(0, 1) }, 'q=\uFFFD'],
    ];
    for (const [query, expected] of queries) {
      await rejection(store.query('task', query));
      assert.equal(decodeURIComponent(server.last.url), `/tasks?${expected}`);
    }
    await rejection(store.invoke('task', 'find', { method: 'GET', data: new URLSearchParams('a=1&a=2') }));
    assert.equal(server.last.url, '/tasks/find?a=1&a=2');
  });
});

describe('keys', () => {
  const keys = '"__proto__":{"polluted":1},"constructor":{"prototype":{"polluted":1}}';
  const formats = {
    bare: [{}, `[{"id":"__proto__",${keys},"extra":{${keys}},"links":{${keys}}}]`],
    rooted: [{ Serializer: RESTSerializer }, `{${keys},"notes":[{"id":"__proto__",${keys},"extra":{${keys}}}]}`],
    'JSON:API': [
      { Serializer: JSONAPISerializer },
      `{${keys},"data":[{"type":"notes","id":"__proto__","attributes":{${keys},"extra":{${keys}}},"relationships":{${keys}}}]}`,
    ],
  };
  for (const [format, [classes, body]] of Object.entries(formats)) {
    test(`none reaches a prototype, and those in a value are kept: ${format}`, async (t) => {
      const { store, server } = await tracker(t, { ...classes, models: { note: { extra: attr({ deep: true }) } } });
      server.on('GET /notes', body);
      server.on('PUT /notes/__proto__', reply(422, `{"errors":{${keys}}}`));

      const [note] = await store.query('note', JSON.parse(`{${keys}}`));
      note.extra.more = 1;
      await rejection(note.save());

      assert.equal(JSON.stringify(note.extra), `{${keys},"more":1}`);
      assert.equal(note.errors.length, 2);
      assert.deepEqual([{}.polluted, note.polluted, note.extra.polluted], [undefined, undefined, undefined]);
    });
  }
});

describe("a payload's link to another origin", () => {
  const headers = { Authorization: 'Bearer t', 'X-Api-Key': 'k' };
  const secretsIn = ({ last }) => Object.keys(last.headers).filter((name) => /^(authorization|x-)/.test(name));

  async function follow(t, adapter, linkTo = (host) => `${host}/members`) {
    const other = await serve(t);
    const { load, warnings } = await tracker(t, { adapter: { headers, ...adapter?.(other.host) } });
    other.on('GET /members', [{ id: 1 }]);
    assert.deepEqual(ids(await load('project', { id: 1, links: { members: linkTo(other.host) } }).members), ['1']);
    return { secrets: secretsIn(other), warnings: warnings() };
  }

  test('is followed without the headers, and with a warning', async (t) => {
    const { secrets, warnings } = await follow(t);
    assert.deepEqual(secrets, []);
    assert.match(warnings[0], /127\.0\.0\.1.*trustedOrigins/);
  });

  test('takes the headers to one of trustedOrigins', async (t) => {
    const sent = await follow(t, (host) => ({ trustedOrigins: [`${host}/`] }));
    assert.deepEqual(sent, { secrets: ['authorization', 'x-api-key'], warnings: [] });
  });

  test('loses the headers and credentials that late hooks add', async (t) => {
    const fetched = t.mock.method(globalThis, 'fetch');
    const { secrets } = await follow(t, () => ({
      async ajax(url, method) {
        const ajax = this._super.bind(this);
        await Promise.resolve();
        return ajax(url, method, { headers: { 'X-Late': '1' } });
      },
      ajaxOptions(...args) {
        const options = this._super(...args);
        return { ...options, credentials: 'include', headers: { ...options.headers, 'X-Later': '1' } };
      },
    }));
    assert.deepEqual([secrets, fetched.mock.calls[0].arguments[1].credentials], [[], 'omit']);
  });

  test('loses them as the next page too, however it is written', async (t) => {
    const other = await serve(t);
    const { store, server } = await tracker(t, { Adapter: JSONAPIAdapter, adapter: { headers } });
    other.on('GET /more', [{ id: 2 }]);
    const rest = other.host.slice('http://'.length);
    for (const start of ['http://', 'HTTP://', '//', '/\\']) {
      server.on('GET /tasks', reply(200, [{ id: 1 }], { link: `<${start}${rest}/more>; rel=next` }));
      assert.deepEqual(ids(await (await store.query('task', {})).loadNextPage()), ['1', '2']);
      assert.deepEqual([secretsIn(other), other.last.headers.accept], [[], 'application/vnd.api+json']);
    }
  });

  test("is not the adapter's own origin, nor a URL that the app built", async (t) => {
    const other = await serve(t);
    const { store, server, load } = await tracker(t, { adapter: { headers, urlForQuery: () => `${other.host}/find` } });
    server.on('GET /members', []);
    other.on('GET /find', []);

    await load('project', { id: 1, links: { members: `${server.host}/members` } }).members;
    await store.query('task', {});

    assert.deepEqual([server, other].map(secretsIn).flat().length, 4);
  });
});
