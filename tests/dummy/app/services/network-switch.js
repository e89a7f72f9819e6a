import { registerDestructor } from '@ember/destroyable';
import Service from '@ember/service';
import { tracked } from '@glimmer/tracking';
import { NetworkError } from 'ember-larder/adapter/error';

const KEY = 'network-is-cut';

/** Acts as if the device had no network, in every tab and through a reload. A real app has no use for this. */
export default class NetworkSwitch extends Service {
  @tracked isCut = false;

  constructor(owner) {
    super(owner);
    const follow = () => this.#show(localStorage.getItem(KEY) === 'true');
    follow();
    addEventListener('storage', follow);
    registerDestructor(this, () => {
      removeEventListener('storage', follow);
      delete navigator.onLine;
    });
  }

  toggle = () => {
    this.#show(!this.isCut);
    localStorage.setItem(KEY, this.isCut);
  };

  /** A cut stops a request from leaving, and loses the answer to one that has left. */
  async carry(send) {
    const answer = this.isCut || (await send());
    if (this.isCut) throw new NetworkError(null, 'The network is cut.');
    return answer;
  }

  #show(isCut) {
    if (isCut === Object.hasOwn(navigator, 'onLine')) return;
    this.isCut = isCut;
    if (isCut) Object.defineProperty(navigator, 'onLine', { value: false, configurable: true });
    else delete navigator.onLine;
    dispatchEvent(new Event(isCut ? 'offline' : 'online'));
  }
}
