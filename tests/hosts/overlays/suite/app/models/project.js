import { computed } from '@ember/object';
import Model, { attr, belongsTo, hasMany } from 'ember-larder/model';

export default class ProjectModel extends Model {
  @attr('string') name;
  @belongsTo('user', { async: true, inverse: null }) owner;
  @hasMany('task', { async: true, inverse: 'project' }) tasks;
  @hasMany('note', { async: false, inverse: null }) notes;

  @computed('owner.name')
  get byline() {
    return `by ${this.get('owner.name') ?? 'nobody'}`;
  }

  @computed('tasks.@each.done')
  get doneCount() {
    return this.tasks.filter((task) => task.done).length;
  }

  @computed('notes.[]')
  get noteCount() {
    return this.notes.length;
  }

  @computed('notes.@each.text')
  get digest() {
    return this.notes.map((note) => note.text).join('; ');
  }
}
