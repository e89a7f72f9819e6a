import Route from '@ember/routing/route';
import { service } from '@ember/service';

export default class ProjectEditRoute extends Route {
  @service forms;

  // The dialog gives the focus to its first field, which must be there as it opens.
  afterModel({ project }) {
    return this.forms.edit(project).ready;
  }
}
