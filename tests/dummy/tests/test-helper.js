import './report-to-runner';
// Before the app, so that a deprecation raised while a module loads is caught too.
import { takeDeprecations } from '../../integration/support/deprecations';
import { setApplication } from '@ember/test-helpers';
import Application from 'dummy/app';
import config from 'dummy/config/environment';
import { setupEmberOnerrorValidation, start } from 'ember-qunit';
import QUnit from 'qunit';

import.meta.glob(['../../{acceptance,integration}/**/*-test.{js,gjs}', '!**/array-helpers-test.*'], { eager: true });
// Last, because the methods that it installs stay on every list.
import.meta.glob('../../integration/**/array-helpers-test.*', { eager: true });

QUnit.config.reorder = false;
QUnit.config.testTimeout = 20_000;

QUnit.hooks.afterEach((assert) => {
  const raised = takeDeprecations();
  if (raised.length) assert.deepEqual(raised, [], 'no deprecation is raised');
});

setApplication(Application.create(config.APP));
setupEmberOnerrorValidation();
start();
