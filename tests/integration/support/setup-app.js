import { getApplication, getContext, setApplication, settled } from '@ember/test-helpers';
import { setupApplicationTest, setupRenderingTest } from 'ember-qunit';
import { createApplication } from './create-application';
import { setupServer } from './server';

/**
 * Gives each test an app of its own, in place of the demo, and a stand-in server. The options are those of
 * `createApplication`. With `routes` it is an application test, and otherwise a rendering test.
 */
export function setupApp(hooks, options = {}) {
  let demo;

  hooks.beforeEach(() => {
    demo = getApplication();
    setApplication(createApplication(options));
  });

  hooks.afterEach(async () => {
    getApplication().destroy();
    setApplication(demo);
    await settled();
  });

  setupServer(hooks);
  (options.routes ? setupApplicationTest : setupRenderingTest)(hooks);
}

/** Adds `modules`, such as `{ 'model:post': Post }`, to the current test's app, and returns its parts. */
export function startApp(modules = {}) {
  const { owner, server } = getContext();
  for (const [name, value] of Object.entries(modules)) owner.register(name, value);
  return { owner, server, store: owner.lookup('service:store') };
}
