import { service } from '@ember/service';
import RESTAdapter from 'ember-larder/adapter/rest';

export default class ApplicationAdapter extends RESTAdapter {
  @service network;
  @service networkSwitch;
  @service requestLog;

  namespace = 'api';
  timeout = 10_000;
  retries = 1;

  ajax(url, method, options) {
    const request = this.networkSwitch.carry(() => super.ajax(url, method, options));
    this.network.follow(request);
    this.requestLog.follow(request, { method, url, data: options?.data });
    return request;
  }
}
