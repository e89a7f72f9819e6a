// A draft learns of a list's changes one by one, and must end with what it would have read afresh.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import fc from 'fast-check';
import { Draft } from '../../../dist/draft/index.js';
import { tracker } from '../wire/tracker.js';
import { titles } from './support/setup.js';

const steps = {
  push: ({ load, project }, id) => load('task', { id, title: `Task ${id}`, project: project.id }),
  pushAway: ({ load }, id) => load('task', { id, title: `Task ${id}`, project: null }),
  create: ({ store, project }, id) => store.createRecord('task', { title: `New ${id}`, project }),
  takeOut: ({ project }, index) => project.tasks.splice(index, 1),
  unload: ({ project }, index) => project.tasks[index]?.unloadRecord(),
  unloadCopy: ({ copy }, index) => copy.tasks[index]?.isNew === false && copy.tasks[index].unloadRecord(),
  reverse: ({ project }) => project.tasks.reverse(),
  rollBack: ({ project }) => project.rollback(),
  rename: ({ project }, id) => (project.name = `Project ${id}`),
};

test("a draft's list follows each change of the store's", async (t) => {
  const { store, load } = await tracker(t);
  const step = fc.tuple(fc.constantFrom('push', 'push', ...Object.keys(steps)), fc.nat(5), fc.boolean());
  const property = fc.property(fc.array(step, { maxLength: 20, size: 'max' }), (run) => {
    store.unloadAll();
    const project = load('project', { id: 1, tasks: [] });
    const copy = new Draft(store).edit(project);
    const check = () => assert.deepEqual(titles(copy.tasks), titles(project.tasks));
    check();
    for (const [name, value, isRead] of run) {
      steps[name]({ store, load, project, copy }, value);
      if (isRead) check();
    }
    check();
  });
  fc.assert(property, { numRuns: Number(process.env.LARDER_RUNS ?? 100), seed: Number(process.env.LARDER_SEED ?? 1) });
});
