import { click, find, rerender, settled } from '@ember/test-helpers';
import Offline from 'dummy/services/offline';
import { memoryBackend } from 'ember-larder/persist';
import { setupApplicationTest } from 'ember-qunit';
import { idle } from '../../integration/support/async';
import { texts } from '../../integration/support/dom';
import { setupServer } from '../../integration/support/server';

const realFetch = globalThis.fetch.bind(globalThis);

/** Asks json-server directly, behind the app's back. Gives its JSON, or else its status. */
export async function api(method, path, body) {
  const headers = { 'content-type': 'application/json' };
  const response = await realFetch(`/api${path}`, { method, headers, body: JSON.stringify(body) });
  return response.status === 200 ? response.json() : response.status;
}

/** Each test starts with an empty disk. `tests/demo` has the real one, with reloads and tabs. */
class OfflineInMemory extends Offline {
  get options() {
    return { ...super.options, backend: memoryBackend() };
  }
}

/** Runs the demo against json-server, on fresh seed data. `this.server` sees each request, and can step in. */
export function setupDemo(hooks) {
  hooks.beforeEach(() => api('POST', '/reset'));
  setupServer(hooks, { passThrough: true });
  setupApplicationTest(hooks);
  hooks.beforeEach(function () {
    this.owner.register('service:offline', OfflineInMemory);
  });
  hooks.afterEach(() => localStorage.clear());
}

export const titles = () => texts('.task .title');

export const projects = () => texts('.projects a');

/** Clicks the control whose accessible name is `label`. */
export const press = (label) => click(`[aria-label="${label}"]`);

export const toggleNetwork = () => click('[name=cut]');

/** As when the user comes back from another window. */
export function comeBack() {
  dispatchEvent(new Event('focus'));
  return settled();
}

export const valueOf = (name) => find(`[name="${name}"]`).value;

const elementOf = (target) => (typeof target === 'string' ? find(target) : target);

// Ember's own helpers wait for every request, so these are for while one is held.

export function clickNow(target) {
  elementOf(target).click();
  return idle();
}

/** Adds each letter to whatever the input holds by then. */
export async function typeNow(target, letters) {
  const input = elementOf(target);
  input.focus();
  for (const letter of letters) {
    input.value += letter;
    input.dispatchEvent(new Event('input', { bubbles: true }));
    await rerender();
  }
}

/** Clicks `target`, and holds the request to `route` that this makes. `end(answer)` answers it, or else the server does. */
export async function clickAndHold(server, target, route) {
  const held = server.hold(route);
  await clickNow(target);
  const { body } = await held.arrived;
  return { body, end: (answer) => (answer ? held.release(answer) : held.pass(), settled()) };
}

export const writesTo = (server) => server.log.filter((line) => !/^(GET|HEAD)/.test(line));
