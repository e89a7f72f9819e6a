import Model, { attr, hasMany } from 'ember-larder/model';

export default class Project extends Model {
  @attr('string') name;
  @hasMany('task', { async: false, inverse: 'project' }) tasks;
}
