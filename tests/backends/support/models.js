import { Model, attr, belongsTo, hasMany } from '../../../dist/core/index.js';

/** The models that every backend serves. Names have two words, to show each backend's spelling. */
export const models = {
  project: Model.extend({
    name: attr('string'),
    workItems: hasMany('work-item', { async: true, inverse: 'parentProject' }),
  }),
  'work-item': Model.extend({
    shortTitle: attr('string'),
    isDone: attr('boolean', { defaultValue: false }),
    dueAt: attr('date'),
    parentProject: belongsTo('project', { async: true, inverse: 'workItems' }),
  }),
  profile: Model.extend({ displayName: attr('string') }),
};
