// `ember-larder/core` under each condition, in Node and through a bundler that drops what is unused.
import { buildSync } from 'esbuild';
import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import { test } from 'node:test';
import { root } from '../../scripts/support/run.mjs';

function run(input, ...options) {
  const { stdout, stderr } = spawnSync(process.execPath, ['--input-type=module', ...options], {
    input,
    cwd: root,
    encoding: 'utf8',
  });
  return { stdout: stdout.trim(), stderr };
}

function bundled(contents) {
  const stdin = { contents, resolveDir: root };
  return buildSync({ stdin, bundle: true, format: 'esm', conditions: ['production'], write: false }).outputFiles[0]
    .text;
}

const MISSPELT = `
  import { Store, Model, attr } from 'ember-larder/core';
  const store = new Store({ models: { user: Model.extend({ firstName: attr('string') }) } });
  console.log(store.push({ data: { type: 'user', id: '1', attributes: { first_name: 'Ada' } } }).get('id'));`;

test('a plain Node program gets its warnings', () => {
  assert.match(run(MISSPELT).stderr, /was pushed with 'first_name', but its field is 'firstName'/);
});

test('under the production condition it gets none', () => {
  assert.deepEqual(run(MISSPELT, '--conditions=production'), { stdout: '1', stderr: '' });
});

for (const name of ['ActiveModelSerializer', 'JSONSerializer', 'RESTSerializer']) {
  test(`a bundle with only ${name} can nest`, () => {
    const program = bundled(`
      import { Store, Model, attr, hasMany, ${name} } from 'ember-larder/core';
      const store = new Store({
        models: {
          project: Model.extend({ tasks: hasMany('task', { async: false, inverse: null }) }),
          task: Model.extend({ title: attr('string') }),
        },
        serializers: { application: ${name}.extend({ attrs: { tasks: { serialize: 'nested' } } }) },
      });
      const project = store.createRecord('project', { tasks: [store.createRecord('task', { title: 'Paint' })] });
      console.log(JSON.stringify(project.serialize()));`);

    assert.deepEqual(run(program), { stdout: '{"tasks_attributes":[{"title":"Paint"}]}', stderr: '' });
  });
}
