import { click, visit } from '@ember/test-helpers';
import { InvalidError } from 'ember-larder/adapter/error';
import { setupLarder } from 'ember-larder/test-support';
import { setupApplicationTest } from 'ember-qunit';
import { module, test } from 'qunit';
import { backend as server, setupBackend } from '../helpers/backend';
import { texts } from '../helpers/texts';

module('setupLarder', function (hooks) {
  setupApplicationTest(hooks);
  setupBackend(hooks);
  setupLarder(hooks);

  test('the app reads and writes with no server', async function (assert) {
    this.backend.seed({
      user: [{ id: 7, name: 'Mary' }],
      project: [{ id: 1, name: 'Pickles', owner: 7 }],
      task: [{ id: 1, title: 'Slice', project: 1 }],
      note: [{ id: 1, text: 'More dill' }],
    });
    this.backend.delay(10);

    await visit('/projects/1');
    await click('[data-add]');
    assert.dom('[data-owner]').hasText('Mary');
    assert.deepEqual(texts('[data-task] span'), ['Slice', 'Label the jars']);
    assert.strictEqual(this.backend.records('task').length, 2);

    await visit('/notes/1');
    assert.dom('h1').hasText('More dill');
    assert.deepEqual(await server.lines(), []);
  });

  test('a save can be made to fail', async function (assert) {
    const task = this.owner.lookup('service:store').createRecord('task');
    this.backend.fail({ errors: { title: 'is blank' } });

    await assert.rejects(task.save(), InvalidError);
    assert.deepEqual([...task.errors.messages], ['is blank']);
  });
});
