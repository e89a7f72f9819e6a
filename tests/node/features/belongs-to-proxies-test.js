import assert from 'node:assert/strict';
import { test } from 'node:test';
import '../../../dist/belongs-to-proxies.js';
import { attr, belongsTo } from '../../../dist/core/index.js';
import { trackers } from '../../../dist/core/support/tracking.js';
import { builtName } from '../support/internals.js';
import { rejection, tracker } from '../wire/tracker.js';

const models = { note: { text: attr('string'), author: belongsTo('user', { async: true, inverse: null }) } };

test('an empty async belongsTo has no id, as it has no other key', async (t) => {
  const { load } = await tracker(t, { models });
  const { author } = load('note', { id: 1, author: null });

  assert.deepEqual([author.id, author.name, author.content, await author], [undefined, undefined, null, null]);
});

test('a loading one holds the record that it will resolve with', async (t) => {
  const { store, server, load } = await tracker(t, { models });
  server.on('GET /users/7', { id: 7, name: 'Ada' });
  const { author } = load('note', { id: 1, author: 7 });
  const { content } = author;

  assert.deepEqual([content.id, content.name, content.isLoaded, content.isLoading], ['7', undefined, false, true]);
  assert.deepEqual([author.id, store.peekRecord('user', 7), store.peekAll('user').length], ['7', null, 0]);
  const other = store.createRecord('note', { author: content });

  assert.equal(await author, content);
  assert.deepEqual([content.name, content.isLoaded, content.isLoading], ['Ada', true, false]);
  assert.equal(other.author.content, content);
});

test('what has read the loading record is told when it arrives', async (t) => {
  const { server, load } = await tracker(t, { models });
  server.on('GET /users/7', { id: 7, name: 'Ada' });
  const { author } = load('note', { id: 1, author: 7 });
  const { content } = author;

  const current = new Set();
  trackers.push({
    [builtName('Tracker.isTracking')]: () => true,
    [builtName('Tracker.read')]: (signal) => current.add(signal),
    [builtName('Tracker.changed')]: (signal) => current.delete(signal),
  });
  t.after(() => trackers.pop());
  void [content.name, content.isLoaded];
  const read = [...current];
  await author;

  assert.deepEqual(
    read.map((signal) => current.has(signal)),
    [false, false],
  );
});

test('one that has failed holds nothing', async (t) => {
  const { load } = await tracker(t, { models });
  const { author } = load('note', { id: 1, author: 7 });
  assert.ok(author.content);

  await rejection(author);
  assert.equal(author.content, null);
});
