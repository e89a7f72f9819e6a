import { click, find } from '@ember/test-helpers';
import { setupApplicationTest } from 'ember-qunit';
import { texts } from '../../integration/support/dom';
import { setupServer } from '../../integration/support/server';

const realFetch = globalThis.fetch.bind(globalThis);

/** Asks json-server directly, behind the app's back. Gives its JSON, or else its status. */
export async function api(method, path, body) {
  const headers = { 'content-type': 'application/json' };
  const response = await realFetch(`/api${path}`, { method, headers, body: JSON.stringify(body) });
  return response.status === 200 ? response.json() : response.status;
}

/** Runs the demo against json-server, on fresh seed data. `this.server` sees each request, and can step in. */
export function setupDemo(hooks) {
  hooks.beforeEach(() => api('POST', '/reset'));
  setupServer(hooks, { passThrough: true });
  setupApplicationTest(hooks);
}

export const titles = () => texts('.task .title');

export const projects = () => texts('.projects a');

/** Clicks the control whose accessible name is `label`. */
export const press = (label) => click(`[aria-label="${label}"]`);

export const valueOf = (name) => find(`[name="${name}"]`).value;
