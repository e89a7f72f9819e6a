import Model, { attr, belongsTo } from 'ember-larder/model';

export default class Task extends Model {
  @attr('string') title;
  @attr('date-only') dueOn;
  @attr('boolean', { defaultValue: false }) done;
  @belongsTo('project', { async: true, inverse: 'tasks' }) project;
}
