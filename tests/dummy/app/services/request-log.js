import Service from '@ember/service';
import { tracked } from '@glimmer/tracking';

const KEPT = 6;

function describe({ method, url, data }) {
  const path = url.replace(location.origin, '');
  if (method !== 'GET') return [path, JSON.stringify(data)].join(' ').trim();
  return [path, String(new URLSearchParams(data))].filter(Boolean).join('?');
}

/** The last few requests that ended, newest first. */
export default class RequestLog extends Service {
  @tracked entries = [];

  async follow(request, details) {
    const target = describe(details);
    const outcome = await request.then(
      () => 'ok',
      (error) => (error.name === 'AbortError' ? 'cancelled' : 'failed'),
    );
    this.entries = [{ method: details.method, target, outcome }, ...this.entries].slice(0, KEPT);
  }
}
