import { render, settled } from '@ember/test-helpers';
import { Changeset } from 'ember-changeset';
import { hbs } from 'ember-cli-htmlbars';
import { module, test } from 'qunit';
import { backend } from '../helpers/backend';
import { setupRecords } from '../helpers/setup-records';

module('ember-changeset', function (hooks) {
  setupRecords(hooks);

  hooks.beforeEach(async function () {
    this.project = await this.store.findRecord('project', 1);
    await Promise.all([this.project.owner, this.project.tasks]);
    this.changeset = Changeset(this.project);
  });

  test('it holds an edit back, then saves it', async function (assert) {
    await render(hbs`{{this.changeset.name}} {{this.project.name}}`);
    this.changeset.name = 'Chutney';
    await settled();
    assert.dom().hasText('Chutney Jam');

    await this.changeset.save();
    await settled();
    assert.dom().hasText('Chutney Chutney');
    assert.strictEqual((await backend.data()).projects[0].name, 'Chutney');
  });

  test('it shows and replaces an async belongsTo', async function (assert) {
    await render(hbs`{{this.changeset.owner.name}} {{this.project.owner.name}}`);
    assert.dom().hasText('Ada Ada');

    this.changeset.set('owner', await this.store.findRecord('user', 2));
    await settled();
    assert.dom().hasText('Grace Ada');

    await this.changeset.save();
    assert.strictEqual(String((await backend.data()).projects[0].owner), '2');
  });

  test('it empties an async belongsTo', async function (assert) {
    this.changeset.set('owner', null);
    await this.changeset.save();

    assert.strictEqual((await backend.data()).projects[0].owner, null);
  });

  test("it edits a related record's attribute by path", async function (assert) {
    this.changeset.set('owner.name', 'Ada L.');
    assert.strictEqual(this.changeset.get('owner.name'), 'Ada L.');
    assert.strictEqual(this.project.get('owner.name'), 'Ada');

    this.changeset.execute();
    assert.strictEqual(this.project.get('owner.name'), 'Ada L.');
  });

  test('it shows and replaces a hasMany', async function (assert) {
    await render(hbs`{{#each this.changeset.tasks as |task|}}{{task.id}}{{/each}} {{this.project.tasks.length}}`);
    assert.dom().hasText('12 2');

    this.changeset.set('tasks', [this.store.peekRecord('task', 2)]);
    await settled();
    assert.dom().hasText('2 2');

    this.changeset.execute();
    await settled();
    assert.dom().hasText('2 1');
  });

  test('an invalid edit and a rolled-back one never reach the record', async function (assert) {
    const changeset = Changeset(this.project, ({ newValue }) => newValue !== '' || 'is blank');
    changeset.name = '';
    changeset.execute();
    assert.true(changeset.isInvalid);

    changeset.name = 'Chutney';
    changeset.rollback();
    changeset.execute();
    assert.false(this.project.hasChanges);
  });

  test('pendingData previews the edit', function (assert) {
    this.changeset.name = 'Chutney';

    assert.strictEqual(this.changeset.pendingData.name, 'Chutney');
    assert.strictEqual(this.project.name, 'Jam');
  });
});
