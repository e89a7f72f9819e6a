import { service } from '@ember/service';
import Component from '@glimmer/component';

export default class RequestLog extends Component {
  @service requestLog;

  <template>
    <aside class="requests" aria-labelledby="requests-heading">
      <h2 id="requests-heading">Latest requests to json-server</h2>
      <ol>
        {{#each this.requestLog.entries as |entry|}}
          <li class={{entry.outcome}}><b>{{entry.method}}</b>
            <code>{{entry.target}}</code>
            <i>{{entry.outcome}}</i></li>
        {{/each}}
      </ol>
    </aside>
  </template>
}
