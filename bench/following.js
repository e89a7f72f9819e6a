// Observers and resources that come and go, on a record that stays. Under Ember, where they hold the most.
import { tracked } from '@glimmer/tracking';
import { observe } from 'ember-larder/observe';
import { Resource } from 'ember-larder/resource';
import { bootTasks } from './live/tasks.js';
import { heapGrowth } from './workloads.js';

class Input {
  @tracked page = 1;
}

const input = new Input();

function resourceOn(store, options) {
  const task = store.peekRecord('task', 1);
  store.adapterFor('task').query = async () => ({ data: [] });
  return new Resource(({ signal }) => store.query('task', { rank: task.rank, page: input.page }, { signal }), options);
}

const repeated = {
  'stopped observers'(store, round) {
    const task = store.peekRecord('task', 1);
    const stop = observe(
      () => [task.rank, input.page, store.peekAll('task').length],
      () => {},
    );
    task.rank = round;
    stop();
  },
  'dropped resources': (store) => resourceOn(store).reload(),
  async 'destroyed resources'(store) {
    const resource = resourceOn(store, { every: 60_000, onFocus: true, onReconnect: true });
    await resource.reload();
    resource.destroy();
  },
};

globalThis.bench = {
  async leak(name, count) {
    const { store } = await bootTasks(10);
    return heapGrowth(count, (round) => repeated[name](store, round));
  },
};
