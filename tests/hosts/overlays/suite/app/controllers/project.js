import Controller from '@ember/controller';
import { action } from '@ember/object';
import { service } from '../utils/service';

export default class ProjectController extends Controller {
  @service store;

  @action
  addTask() {
    this.store.createRecord('task', { title: 'Label the jars', project: this.model }).save();
  }

  @action
  remove(task) {
    task.destroyRecord();
  }
}
