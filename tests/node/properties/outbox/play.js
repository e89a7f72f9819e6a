import assert from 'node:assert/strict';
import fc from 'fast-check';
import { explained, picker } from '../support/sequences.js';
import { read, STYLES } from '../writes/app.js';
import { setOnline, settle, STEPS } from './steps.js';
import { World } from './world.js';

export const settings = fc.record({
  style: fc.constantFrom(...STYLES),
  changedOnly: fc.boolean(),
  isLocked: fc.boolean(),
  settlesBy: fc.constantFrom('nothing', 'key', 'lookup', 'id'),
  startsOffline: fc.boolean(),
});

const FIELDS = { user: ['favorite'], project: ['owner', 'city'], task: ['project'] };

/** The network comes back, and the user opens one tab and settles all that needs them. */
async function end(world) {
  world.log.push('the end');
  world.isCalm = true;
  setOnline(world, true);
  await world.drain();
  for (const page of world.livePages) if (!page.isUsable) world.crash(page);
  const page = world.livePages[0] ?? world.open();
  for (const other of world.livePages) other.token = world.token;
  await world.drain();

  const retried = new Set();
  for (let round = 0; ; round++) {
    void page.outbox.send();
    // To ask whether another tab is still there takes a moment.
    await world.wait(1000);
    // A tab that has died, or lost its storage, is known to have only once its claim has run out.
    if (
      world.pages.some((other) => other.isDead || other.storage.error) &&
      (!round || page.outbox.entries.some(({ status }) => status === 'sending'))
    )
      await world.wait(125_000);
    world.promises.checkShown(page, true);
    if (!page.outbox.entries.length) break;
    const entry = page.outbox.entries.find(({ status }) => status !== 'waiting' && status !== 'sending');
    assert.ok(
      entry && round < 40,
      `These stay: ${page.outbox.entries.map(({ status, operation }) => `${status} ${operation}`)}`,
    );
    await settle(world, page, entry, retried.has(entry));
    retried.add(entry);
  }
  world.promises.checkKept();

  void page.read({ reload: true });
  await world.drain();
  const keys = page.records.map(({ key }) => key);
  assert.deepEqual(keys, [...new Set(keys)], 'A record shows twice');
  for (const record of page.records) assert.ok(record.id, `${record.key} never got its id`);
  for (const { key, type } of world.database.all()) {
    if (world.settings.style === 'embedded' && type === 'task' && !world.database.get(`${key}.project`)) continue;
    assert.ok(page.find(key), `${key} does not show`);
    for (const fact of ['name', 'note', ...FIELDS[type]].map((field) => `${key}.${field}`))
      assert.equal(read(page.find(key), fact), world.database.get(fact), `${fact} is not the server's`);
  }
}

export async function play(chosen, steps) {
  const world = new World(chosen);
  const window = (world.window = new EventTarget());
  const globals = {
    fetch: world.fetch,
    navigator: { onLine: true },
    addEventListener: window.addEventListener.bind(window),
    removeEventListener: window.removeEventListener.bind(window),
  };
  const real = Object.keys(globals).map((name) => [name, Object.getOwnPropertyDescriptor(globalThis, name)]);
  for (const [name, value] of Object.entries(globals))
    Object.defineProperty(globalThis, name, { value, configurable: true });
  const restoreTime = world.clock.install();
  try {
    world.open();
    await world.drain();
    world.isCalm = false;
    if (chosen.startsOffline) setOnline(world, false, true);
    for (const [name, choice] of steps) {
      const at = world.log.length;
      const line = await STEPS[name](world, picker(choice), choice);
      if (line) world.log.splice(at, 0, line);
      await world.pause();
    }
    await end(world);
  } catch (error) {
    throw explained(error, world.log);
  } finally {
    restoreTime();
    for (const [name, was] of real) {
      if (was) Object.defineProperty(globalThis, name, was);
      else delete globalThis[name];
    }
  }
}
