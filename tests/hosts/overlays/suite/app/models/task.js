import Model, { attr, belongsTo } from 'ember-larder/model';

export default class TaskModel extends Model {
  @attr('string') title;
  @attr('boolean', { defaultValue: false }) done;
  @belongsTo('project', { async: true, inverse: 'tasks' }) project;
}
