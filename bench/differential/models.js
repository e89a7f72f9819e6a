import Model, { attr, belongsTo, hasMany } from 'ember-larder/model';

class Named extends Model {
  /** Names a record before it has an id, and after. */
  @attr('string') key;
  @attr('string') name;
  @attr('number', { defaultValue: 0 }) rank;
}

class Project extends Named {
  @hasMany('task', { async: false, inverse: 'project' }) tasks;
  @belongsTo('person', { async: false, inverse: 'leads' }) lead;
}

class Task extends Named {
  @belongsTo('project', { async: false, inverse: 'tasks' }) project;
  @hasMany('person', { async: false, inverse: 'duties' }) assignees;
  @belongsTo('task', { async: true, inverse: 'children' }) parent;
  @hasMany('task', { async: true, inverse: 'parent' }) children;
  @belongsTo('person', { async: false, inverse: null }) reviewer;
}

class Person extends Named {
  @belongsTo('project', { async: false, inverse: 'lead' }) leads;
  @hasMany('task', { async: false, inverse: 'assignees' }) duties;
  @hasMany('task', { async: true, inverse: null }) pins;
}

export const models = { project: Project, task: Task, person: Person };
