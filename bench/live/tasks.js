import Model, { attr } from 'ember-larder/model';
import { boot } from '../harness/app.js';
import { rows } from './edits.js';

class Task extends Model {
  @attr('number') rank;
  @attr('boolean') done;
}

/** A store full of tasks, and the way to edit one. */
export async function bootTasks(size) {
  const { store } = await boot({ 'model:task': Task });
  store.push({ data: rows(size).map(({ id, ...attributes }) => ({ type: 'task', id, attributes })) });
  return { store, edit: (id, rank) => void (store.peekRecord('task', id).rank = rank) };
}
