import EmberRouter from '@ember/routing/router';
import config from './config/environment';

export default class Router extends EmberRouter {
  location = config.locationType;
  rootURL = config.rootURL;
}

Router.map(function () {
  this.route('tasks');
  // This one has no route file: Larder loads the task that `:task_id` names.
  this.route('task', { path: '/tasks/:task_id' });
  this.route('project', { path: '/projects/:project_id' }, function () {
    this.route('edit');
  });
  this.route('search');
  this.route('settings');
  this.route('not-found', { path: '/*path' });
});
