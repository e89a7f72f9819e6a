import { LinkTo } from '@ember/routing';
import { service } from '@ember/service';
import Component from '@glimmer/component';
import NetworkSwitch from './network-switch';
import OutboxMark from './outbox-mark';
import QuickAdd from './quick-add';

export default class Sidebar extends Component {
  @service router;
  @service tasks;

  // One that waits to be created has no id yet, and so no page.
  open = (project) => project.id && this.router.transitionTo('project', project.id);

  <template>
    <header class="sidebar">
      <p class="workspace">{{@settings.workspace}}</p>

      <nav aria-label="Pages">
        <LinkTo @route="index">Up next</LinkTo>
        <LinkTo @route="tasks">All tasks</LinkTo>
        <LinkTo @route="search">Search</LinkTo>
        <LinkTo @route="settings">Settings</LinkTo>
      </nav>

      <nav class="projects" aria-labelledby="projects-heading">
        <h2 id="projects-heading">Projects</h2>
        {{#each @projects as |project|}}
          {{#if project.id}}
            <LinkTo @route="project" @model={{project.id}}>
              {{project.name}}
              <span class="count" title="Open tasks">{{this.tasks.openCountIn project}}</span>
            </LinkTo>
          {{else}}
            <p class="unsent">{{project.name}} <OutboxMark @record={{project}} /></p>
          {{/if}}
        {{else}}
          <p>No projects yet.</p>
        {{/each}}
        <QuickAdd @type="project" @field="name" @onAdd={{this.open}} />
      </nav>

      <NetworkSwitch />
      <p class="user"><strong>{{@user.name}}</strong> {{@user.email}}</p>
    </header>
  </template>
}
