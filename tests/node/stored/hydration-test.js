import assert from 'node:assert/strict';
import { test } from 'node:test';
import { attr } from '../../../dist/core/index.js';
import { dehydrate, hydrate, recordReads } from '../../../dist/hydration/index.js';
import { ids, PAINT, reply, setupSite, SWEEP, titles } from './support/site.js';

/** Runs `read` in one store, and hydrates another with what that learnt. */
async function carry(t, read, { omit, ...options } = {}) {
  const site = await setupSite(t, options);
  const { server } = site;
  server.on('GET /tasks', reply(200, [{ ...PAINT, owner: 5 }, SWEEP], { link: '</more>; rel="next"' }));
  for (const route of ['GET /users/5', 'GET /users/me', 'GET /user']) server.on(route, { id: 5, token: 'secret' });
  server.on('GET /setting', { theme: 'dark' });
  const [first, store] = [site.createStore(), site.createStore()];
  recordReads(first);
  await read(first);
  const text = dehydrate(first, { omit });
  hydrate(store, text);
  server.requests.length = 0;
  return { ...site, store, text };
}

test('each recorded read is answered once with no request, whatever its options', async (t) => {
  const read = async (store) => {
    const tasks = await store.query('task', { page: 1 }, { reload: true });
    const owner = await tasks[0].owner;
    const others = [store.findRecord('user', 'me'), store.findSingular('user'), store.findSingular('setting')];
    return [tasks, owner, ...(await Promise.all(others)), await store.findAll('task', { reload: true })];
  };
  const { store, server } = await carry(t, read, { models: { setting: () => ({ theme: attr() }) } });
  const [tasks, owner, me, user, setting, all] = await read(store);

  assert.deepEqual([ids(tasks), tasks.hasNextPage, ids(all), setting.theme], [['1', '2'], true, ['1', '2'], 'dark']);
  assert.ok(owner === me && me === user);
  assert.deepEqual(server.log, []);
  await store.query('task', { page: 1 });
  assert.deepEqual(server.log, ['GET /tasks?page=1']);
});

for (const [event, act] of Object.entries({
  'a write': (store) => store.peekRecord('task', 1).save(),
  'invalidate()': (store) => store.invalidate('task'),
  'unloadAll()': (store) => store.unloadAll(),
})) {
  test(`${event} ends that`, async (t) => {
    const { store, server } = await carry(t, (first) => first.query('task', {}));
    server.on('PUT /tasks/1', reply(204));
    await act(store);
    await store.query('task', {});

    assert.equal(server.log.at(-1), 'GET /tasks');
  });
}

test('it is older than what the store has, and never touches an edit', async (t) => {
  const { createStore, text } = await carry(t, (first) => first.findAll('task'));
  const store = createStore();
  const [paint, sweep] = [{ id: 1, title: 'Newer' }, { id: 2 }].map((one) => store.push(store.normalize('task', one)));
  sweep.title = 'Mine';
  hydrate(store, text);

  assert.deepEqual([titles([paint, sweep]), paint.priority, sweep.hasDirtyAttributes], [['Newer', 'Mine'], 1, true]);
});

test('what is omitted stays behind, as does the text of a query', async (t) => {
  const read = (store) => Promise.all([store.findRecord('user', 5), store.query('task', { key: 'secret' })]);
  for (const omit of [['user.token'], ['user']]) assert.doesNotMatch((await carry(t, read, { omit })).text, /secret/);
});

test('text stays text inside a script element', async (t) => {
  const title = '</script><!-- &amp; \u2028';
  const { store, text } = await carry(t, (first) => first.push(first.normalize('task', { id: 1, title })));

  assert.doesNotMatch(text, /[<>&\u2028]/);
  assert.equal(store.peekRecord('task', 1).title, title);
});

test('bad text is refused whole, with its cause', async (t) => {
  const { createStore, text } = await carry(t, (first) => first.findAll('task'));
  const store = createStore();
  for (const [bad, message] of [
    [text.slice(0, -20), /not whole JSON/],
    [text.replace('"larder":1', '"larder":2'), /newer Larder/],
    ['{"data":[]}', /malformed/],
    [text.replace('"id":"2"', '"id":2'), /malformed/],
    [JSON.parse(text), /takes text/],
  ])
    assert.throws(() => hydrate(store, bad), message);

  assert.equal(store.peekAll('task').length, 0);
});
