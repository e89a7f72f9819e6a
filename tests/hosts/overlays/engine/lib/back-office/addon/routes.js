import buildRoutes from 'ember-engines/routes';

export default buildRoutes(function () {
  this.route('staff');
  this.route('task', { path: '/tasks/:task_id' });
});
