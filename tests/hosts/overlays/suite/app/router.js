import EmberRouter from '@ember/routing/router';
import config from 'my-app/config/environment';

export default class Router extends EmberRouter {
  location = config.locationType;
  rootURL = config.rootURL;
}

Router.map(function () {
  this.route('account');
  this.route('note', { path: '/notes/:note_id' });
  this.route('people');
  this.route('project', { path: '/projects/:project_id' });
});
