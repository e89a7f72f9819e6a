import { on } from '@ember/modifier';
import Component from '@glimmer/component';
import RecordForm from '../components/record-form';

export default class Settings extends Component {
  setWorkspace = ({ target }) => (this.args.model.workspace = target.value);
  setPageSize = ({ target }) => (this.args.model.pageSize = target.value ? target.valueAsNumber : null);
  setShowDone = ({ target }) => (this.args.model.showDone = target.checked);

  <template>
    <h1>Settings</h1>
    <p class="lede">A singular resource: one record with no id, read and saved at <code>/api/settings</code>.</p>

    <RecordForm @record={{@model}}>
      <label>
        Workspace name
        <input name="workspace" required value={{@model.workspace}} {{on "input" this.setWorkspace}} />
      </label>
      <label>
        Tasks on a page
        <input
          name="pageSize"
          type="number"
          min="1"
          required
          value={{@model.pageSize}}
          {{on "input" this.setPageSize}}
        />
      </label>
      <label class="inline">
        <input name="showDone" type="checkbox" checked={{@model.showDone}} {{on "change" this.setShowDone}} />
        Show finished tasks in projects
      </label>
    </RecordForm>
  </template>
}
