import { on } from '@ember/modifier';
import { service } from '@ember/service';
import Component from '@glimmer/component';

export default class NetworkSwitch extends Component {
  @service networkSwitch;

  <template>
    <label class="network-switch">
      <input
        name="cut"
        type="checkbox"
        role="switch"
        checked={{this.networkSwitch.isCut}}
        {{on "change" this.networkSwitch.toggle}}
      />
      Cut the network
    </label>
  </template>
}
