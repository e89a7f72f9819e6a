import assert from 'node:assert/strict';
import { test } from 'node:test';
import fc from 'fast-check';
import { stateOf } from '../../../dist/core/cache/record-state.js';
import { dehydrate, hydrate } from '../../../dist/hydration/index.js';
import { memoryBackend, persist } from '../../../dist/persist/index.js';
import { storedFields } from '../../../dist/persist/provenance.js';
import { builtName } from '../support/internals.js';
import { appSteps, createPage, payloadSteps, play, recordsOf, sentBy, shownBy, SIDES } from './support/history.js';

const options = { numRuns: Number(process.env.LARDER_RUNS ?? 300), seed: Number(process.env.LARDER_SEED ?? 1) };
const historyOf = (...steps) => fc.array(fc.oneof(...steps), { maxLength: 14, size: 'max' });

function check(t, history, run) {
  let now = Date.now();
  // No two payloads come in one millisecond. A mock would keep a note of each call.
  const { now: realNow } = Date;
  const { warn } = console;
  Date.now = () => ++now;
  console.warn = () => {};
  t.after(() => Object.assign(Date, { now: realNow }) && Object.assign(console, { warn }));
  return fc.assert(fc.asyncProperty(history, run), options);
}

const dropEdits = (store) => recordsOf(store).forEach(([, record]) => record.rollback());

/** Reads every record and relationship of `first`, with no network. */
async function readOffline({ store }, first) {
  for (const [type, { id }] of recordsOf(first.store)) await store.findRecord(type, id);
  for (const [type, record] of recordsOf(store))
    for (const [name, { async }] of Object.entries(SIDES[type])) if (async) await record[name].catch(() => {});
}

/** The server gives no order to members that only their inverses name, and they come in the order of loading. */
function withoutLoadingOrder(shown, sent) {
  for (const [key, record] of Object.entries(shown))
    for (const [name, { isMany }] of Object.entries(SIDES[key.split(':')[0]]))
      if (isMany && !sent[key]?.relationships?.[name]) record[name].ids.sort();
  return shown;
}

async function assertAlike(restored, first, { isOrdered = true } = {}) {
  // An update reads such values again first. Here it is what storage gave that counts.
  for (const [, record] of recordsOf(restored.store))
    storedFields[builtName('Attachment.peek')](stateOf(record))?.clear();
  const [shown, expected] = [shownBy(restored.store), shownBy(first.store)];
  const sent = await sentBy(first);
  assert.deepEqual(...[shown, expected].map((all) => (isOrdered ? all : withoutLoadingOrder(all, sent))));
  assert.deepEqual(await sentBy(restored), sent);
}

test('a hydrated store shows and would send what the first did, edits aside', (t) =>
  check(t, historyOf(...payloadSteps, ...appSteps), async (history) => {
    const [first, second] = [createPage(), createPage()];
    for (const step of history) await play(first, step);
    hydrate(second.store, dehydrate(first.store));
    dropEdits(first.store);

    await assertAlike(second, first);
  }));

test('so does a store that is restored from storage', (t) =>
  check(t, historyOf(...payloadSteps, ...appSteps, fc.constant('flush')), async (history) => {
    const [first, second] = [createPage(), createPage()];
    const settings = { name: 'test', backend: memoryBackend(), instant: false };
    const storage = persist(first.store, settings);
    for (const step of history) await (step === 'flush' ? storage.flush() : play(first, step));
    storage.close();
    await storage.flush();
    dropEdits(first.store);

    persist(second.store, settings);
    await readOffline(second, first);
    await assertAlike(second, first, { isOrdered: false });
  }));

test('what many visits have stored is what one long visit would know', (t) =>
  check(t, historyOf(...payloadSteps, fc.constant('reload')), async (history) => {
    const first = createPage();
    const settings = { name: 'test', backend: memoryBackend(), instant: false };
    let page = createPage();
    let storage = persist(page.store, settings);
    for (const step of [...history, 'reload']) {
      if (step !== 'reload') {
        await play(first, step);
        await play(page, step);
        await storage.flush();
        continue;
      }
      page.store.destroy();
      await storage.flush();
      page = createPage();
      storage = persist(page.store, settings);
    }

    await readOffline(page, first);
    await assertAlike(page, first, { isOrdered: false });
  }));
