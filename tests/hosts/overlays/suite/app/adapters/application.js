import { tracked } from '@glimmer/tracking';
import RESTAdapter from 'ember-larder/adapter/rest';
import { service } from '../utils/service';

export default class ApplicationAdapter extends RESTAdapter {
  @service locale;
  @tracked revision = '1';

  namespace = 'api';

  get headers() {
    return { 'X-Language': this.locale.language, 'X-Revision': this.revision };
  }
}
