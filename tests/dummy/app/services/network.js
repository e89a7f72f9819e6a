import { registerDestructor } from '@ember/destroyable';
import Service from '@ember/service';
import { tracked } from '@glimmer/tracking';
import { NetworkError, TimeoutError } from 'ember-larder/adapter/error';

const isUnanswered = (error) =>
  error instanceof NetworkError || error instanceof TimeoutError || [502, 503, 504].includes(error.status);

/** Whether the server can be reached. The browser knows only whether it has a network. */
export default class Network extends Service {
  @tracked isOffline = !navigator.onLine;

  constructor(owner) {
    super(owner);
    const goOffline = () => (this.isOffline = true);
    addEventListener('offline', goOffline);
    registerDestructor(this, () => removeEventListener('offline', goOffline));
  }

  async follow(request) {
    try {
      await request;
      this.isOffline = false;
    } catch (error) {
      if (error.name !== 'AbortError') this.isOffline = isUnanswered(error);
    }
  }
}
