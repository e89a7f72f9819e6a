import Application from '@ember/application';
import larder from 'ember-larder/instance-initializers/larder';
import Store from 'ember-larder/store';
import config from './config/environment';
import inflections from './initializers/inflections';
import Router from './router';

export default class App extends Application {
  modulePrefix = config.modulePrefix;

  modules = {
    './router': Router,
    './services/store': Store,
    ...import.meta.glob('./{adapters,controllers,models,routes,serializers,services,templates,transforms}/**/*', {
      eager: true,
    }),
  };
}

App.initializer(inflections);
App.instanceInitializer(larder);
