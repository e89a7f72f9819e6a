import { on } from '@ember/modifier';
import { service } from '@ember/service';
import Component from '@glimmer/component';
import { NotFoundError } from 'ember-larder/adapter/error';
import explain from '../utils/explain';

export default class LoadFailure extends Component {
  @service failures;

  get heading() {
    return this.args.error instanceof NotFoundError ? 'Not found' : 'That did not load';
  }

  retry = () => this.failures.transition.retry();

  <template>
    <h1>{{this.heading}}</h1>
    <div class="card load-failure" role="alert">
      <p>{{explain @error}}</p>
      <button type="button" class="primary" {{on "click" this.retry}}>Try again</button>
    </div>
  </template>
}
