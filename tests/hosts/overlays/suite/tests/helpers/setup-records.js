import { setupRenderingTest } from 'ember-qunit';
import { setupBackend } from './backend';

/** A rendering test with `this.store`, and `this.push(type, json)` for a record as the server would send it. */
export function setupRecords(hooks) {
  setupRenderingTest(hooks);
  setupBackend(hooks);

  hooks.beforeEach(function () {
    this.store = this.owner.lookup('service:store');
    this.push = (type, json) => this.store.push(this.store.normalize(type, json));
  });
}
