import Application from '@ember/application';
import Router from '@ember/routing/router';
import initializer from 'ember-larder/instance-initializers/larder';
import Store from 'ember-larder/store';

/**
 * An app with Larder installed and nothing else of its own but `modules`, such as `{ 'model:post': Post }`,
 * the `routes` for its router's map, and the `config` under its `ember-larder` key.
 */
export function createApplication({ modules = {}, routes = () => {}, config, initialize = true } = {}) {
  class App extends Application {}
  if (initialize) App.instanceInitializer(initializer);

  class AppRouter extends Router {
    location = 'none';
  }
  AppRouter.map(routes);

  const all = { 'router:main': AppRouter, 'config:environment': config && { 'ember-larder': config }, ...modules };
  const application = App.create({
    autoboot: false,
    rootElement: '#ember-testing',
    Resolver: { create: () => ({ resolve: (name) => all[name] }) },
  });
  // Registered, not resolved, so that a test can register another.
  application.register('service:store', Store);
  return application;
}
