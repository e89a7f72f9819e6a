import { deprecate, registerDeprecationHandler } from '@ember/debug';
import '@ember/test-helpers';
import './report-to-runner';

// Ahead of the handler of @ember/test-helpers, which in version 2 hides what is raised outside a test.
registerDeprecationHandler((message, { id }) => console.warn(`DEPRECATION: ${message} [deprecation id: ${id}]`));

// The runner fails on any other deprecation, and also if it does not see this one.
deprecate('Deprecations reach the console.', false, {
  id: 'my-app.canary',
  for: 'my-app',
  since: { available: '1.0.0', enabled: '1.0.0' },
  until: '99.0.0',
});
