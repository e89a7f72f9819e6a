import { service } from '@ember/service';
import RESTAdapter from 'ember-larder/adapter/rest';

export default class ApplicationAdapter extends RESTAdapter {
  @service requestLog;

  namespace = 'api';
  timeout = 10_000;
  retries = 1;

  ajax(url, method, options) {
    const request = super.ajax(url, method, options);
    this.requestLog.follow(request, { method, url, data: options?.data });
    return request;
  }
}
