// The initializer's own logic, over a stand-in for FastBoot's service. The `classic-addons` host runs the real one.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { initialize } from '../../../dist/hydration/fastboot.js';
import { PAINT, setupSite } from './support/site.js';

function boot(store, fastboot, options) {
  initialize({ lookup: (name) => ({ 'service:store': store, 'service:fastboot': fastboot })[name] }, options);
  return store;
}

test('the server waits for what each render asks for, and the browser then makes no request', async (t) => {
  const { server, createStore } = await setupSite(t);
  server.on('GET /tasks', [
    { ...PAINT, owner: 5 },
    { id: 2, owner: 6 },
  ]);
  for (const id of [5, 6]) server.on(`GET /users/${id}`, { id, name: `User ${id}`, token: 'secret' });
  const [shoebox, deferred] = [{}, []];
  const put = (key, value) => (shoebox[key] = value);
  const fastboot = { isFastBoot: true, shoebox: { put }, deferRendering: (promise) => deferred.push(promise) };
  const tasks = await boot(createStore(), fastboot, { omit: ['user.token'] }).query('task', {});
  // As a template that reads the second only once the first has rendered.
  tasks[0].owner.then(() => tasks[1].owner);
  await Promise.all([...deferred]);
  const html = JSON.stringify(shoebox);
  assert.doesNotMatch(html, /secret/);

  server.requests.length = 0;
  const store = boot(createStore(), { shoebox: { retrieve: (key) => JSON.parse(html)[key] } });
  const owners = await Promise.all((await store.query('task', {})).map(({ owner }) => owner));
  assert.deepEqual([owners.map(({ name }) => name), server.log], [['User 5', 'User 6'], []]);
});

test('a damaged shoebox gives a warning, and the app fetches', async (t) => {
  const { server, createStore, warnings } = await setupSite(t);
  server.on('GET /tasks', [PAINT]);
  const store = boot(createStore(), { shoebox: { retrieve: () => '{"larder":1,' } });

  assert.equal((await store.findAll('task')).length, 1);
  assert.match(warnings()[0], /fetched again.*not whole JSON/);
});
