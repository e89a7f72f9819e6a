import Application from '@ember/application';
import { setApplication } from '@ember/test-helpers';
import { start } from 'ember-qunit';
import Resolver from 'ember-resolver';
import QUnit from 'qunit';
import { setup } from 'qunit-dom';
import '../../dummy/tests/report-to-runner.js';

/** Does what a host's `app.js` and `test-helper.js` do. `modules` are the app's, by their names. */
export function startTests(modules) {
  class App extends Application {
    modulePrefix = 'my-app';
    Resolver = Resolver.withModules(modules);
  }
  for (const [name, module] of Object.entries(modules)) {
    if (name.includes('/initializers/')) App.initializer(module.default);
    if (name.includes('/instance-initializers/')) App.instanceInitializer(module.default);
  }

  QUnit.config.testTimeout = 60_000;
  setApplication(App.create({ autoboot: false, rootElement: '#ember-testing' }));
  setup(QUnit.assert);
  start();
}
