import assert from 'node:assert/strict';
import { test } from 'node:test';
import ts from 'typescript';
import { belongsTo, hasMany } from '../../../dist/core/index.js';
import { ids, tracker } from '../wire/tracker.js';

const core = new URL('../../../dist/core/index.js', import.meta.url);

function compile(source, compilerOptions) {
  const { outputText } = ts.transpileModule(`import { attr, belongsTo, hasMany, Model } from '${core}';\n${source}`, {
    compilerOptions: { target: 'es2022', module: 'esnext', ...compilerOptions },
  });
  return import(`data:text/javascript,${encodeURIComponent(outputText)}`);
}

const classes = (keyword) => `
  class Named extends Model {
    @attr('string', { defaultValue: 'Untitled' }) ${keyword} name;
  }
  export class project extends Named {
    @hasMany('task', { async: false }) ${keyword} tasks;
  }
  export class task extends Named {
    @attr ${keyword} extra;
    @belongsTo ${keyword} project;
    get label() { return this.name.toUpperCase(); }
  }`;

const extended = `
  const Named = Model.extend({ name: attr('string', { defaultValue: 'Untitled' }) });
  export const project = Named.extend({ tasks: hasMany('task', { async: false }) });
  export const task = Named.extend({
    extra: attr(),
    project: belongsTo(),
    get label() { return this.name.toUpperCase(); },
  });`;

const WAYS = {
  'legacy decorators': [classes(''), { experimentalDecorators: true, useDefineForClassFields: false }],
  'legacy decorators on declared fields': [classes('declare'), { experimentalDecorators: true }],
  'standard decorators': [classes('accessor')],
  '.extend': [extended],
};

for (const [way, [source, options]] of Object.entries(WAYS)) {
  test(`fields from ${way} are inherited, read, edited and saved`, async (t) => {
    const { store, server } = await tracker(t, { models: await compile(source, options) });
    server.on('GET /projects/1', { id: 1, name: 'Home' });
    server.on('GET /tasks/2', { id: 2, extra: [1], project: 1 });
    server.on('PUT /tasks/2', { id: 2 });

    const task = await store.findRecord('task', 2);
    const project = await task.project;
    assert.deepEqual([task.label, project.name, ids(project.tasks)], ['UNTITLED', 'Home', ['2']]);

    task.name = 'Sweep';
    assert.equal(task.hasDirtyAttributes, true);
    await task.save();
    assert.deepEqual(server.last.body, { name: 'Sweep', extra: [1], project: '1' });
  });
}

test('a standard decorator with no `accessor` says so', async () => {
  await assert.rejects(compile(classes('')), /'name'.*`accessor` keyword/);
});

test('an inverse that does not point back is not kept in step, and development warns', async (t) => {
  const models = {
    project: { tasks: hasMany('task', { async: false, inverse: 'project' }) },
    task: { project: belongsTo('project', { async: false, inverse: null }) },
  };
  const { load, warnings } = await tracker(t, { models });
  const task = load('task', { id: 1, project: null });
  const project = load('project', { id: 1, tasks: [1] });

  assert.deepEqual([ids(project.tasks), task.project, warnings().length], [['1'], null, 1]);
  assert.match(warnings()[0], /task.project, which does not point back.*Until then, project.tasks has no inverse/);
});

test('a field named `constructor` is refused where it is declared', async () => {
  const message = /has a field named 'constructor'. Give the field another name/;
  await assert.rejects(compile(`Model.extend({ constructor: attr('string') });`), message);
  await assert.rejects(compile(`Model.extend({ constructor: belongsTo('user') });`), message);
  const decorated = `class team extends Model { @attr declare ['constructor']; }`;
  await assert.rejects(compile(decorated, { experimentalDecorators: true }), message);
});
