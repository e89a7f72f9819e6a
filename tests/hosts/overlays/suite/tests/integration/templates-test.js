import { isSettled, render, settled, waitFor } from '@ember/test-helpers';
import { hbs } from 'ember-cli-htmlbars';
import { module, test } from 'qunit';
import { backend } from '../helpers/backend';
import { setupRecords } from '../helpers/setup-records';
import { texts } from '../helpers/texts';

module('templates', function (hooks) {
  setupRecords(hooks);

  test('an async belongsTo is falsy while empty and truthy once it has a record', async function (assert) {
    this.project = this.push('project', { id: 1, owner: null });
    await render(hbs`{{#if this.project.owner}}owned{{else}}free{{/if}} {{unless this.project.owner "none" "some"}}`);
    assert.dom().hasText('free none');

    this.project.owner = this.push('user', { id: 1, name: 'Ada' });
    await settled();
    assert.dom().hasText('owned some');

    this.project.owner = null;
    await settled();
    assert.dom().hasText('free none');
  });

  test('an async belongsTo turns truthy when it has loaded', async function (assert) {
    this.project = this.push('project', { id: 1, owner: 1 });
    await backend.hold();
    const rendered = render(hbs`<p>{{if this.project.owner "owned" "free"}} {{this.project.owner.isPending}}</p>`);
    await waitFor('p', { timeout: 30_000 });
    assert.dom().hasText('free true');

    await backend.release();
    await rendered;
    assert.dom().hasText('owned false');
  });

  test('a path goes through async relationships, and follows each link', async function (assert) {
    this.task = this.push('task', { id: 1, project: 1 });
    await render(hbs`{{this.task.project.owner.name}} {{this.task.project.tasks.length}}`);
    assert.dom().hasText('Ada 2');

    this.store.peekRecord('user', 1).name = 'Ada L.';
    await settled();
    assert.dom().hasText('Ada L. 2');

    this.task.project = this.push('project', { id: 2, owner: 2, tasks: [] });
    await settled();
    assert.dom().hasText('Grace 1');
  });

  test('#each follows a sync hasMany', async function (assert) {
    const [first, second] = ['a', 'b'].map((text) => this.push('note', { id: text, text }));
    this.project = this.push('project', { id: 1, notes: [] });
    await render(hbs`{{#each this.project.notes as |note|}}<i>{{note.text}}</i>{{else}}<i>none</i>{{/each}}`);
    assert.deepEqual(texts('i'), ['none']);

    this.project.notes.push(second, first);
    await settled();
    assert.deepEqual(texts('i'), ['b', 'a']);

    second.unloadRecord();
    await settled();
    assert.deepEqual(texts('i'), ['a']);
  });

  test('#each follows an async hasMany, from either side', async function (assert) {
    this.project = this.push('project', { id: 1, tasks: [1, 2] });
    await render(hbs`{{#each this.project.tasks as |task|}}<i>{{task.title}}</i>{{/each}}`);
    assert.deepEqual(texts('i'), ['Pick plums', 'Boil']);

    this.store.peekRecord('task', 1).project = null;
    (await this.project.tasks).push(this.store.createRecord('task', { title: 'Pour' }));
    await settled();
    assert.deepEqual(texts('i'), ['Boil', 'Pour']);
  });

  test('#each follows peekAll', async function (assert) {
    this.people = this.store.peekAll('person');
    await render(hbs`{{#each this.people as |person|}}<i>{{person.name}}</i>{{/each}}`);

    await this.store.findAll('person');
    await settled();
    assert.deepEqual(texts('i'), ['Ines', 'Omar']);

    this.store.unloadAll('person');
    await settled();
    assert.deepEqual(texts('i'), []);
  });

  test('#if takes an empty list as false', async function (assert) {
    this.project = this.push('project', { id: 1, tasks: [], notes: [] });
    this.tasks = this.store.peekAll('task');
    await render(hbs`{{if this.project.tasks 1 0}}{{if this.project.notes 1 0}}{{if this.tasks 1 0}}`);
    assert.dom().hasText('000');

    this.store.createRecord('task', { project: this.project });
    this.project.notes.push(this.store.createRecord('note'));
    await settled();
    assert.dom().hasText('111');
  });

  test('settled() waits for a save, whose state renders', async function (assert) {
    this.person = this.store.createRecord('person', { name: 'Lin' });
    await render(hbs`<p data-saving={{if this.person.isSaving "yes"}}>{{this.person.id}} {{this.person.isNew}}</p>`);

    await backend.hold();
    this.person.save();
    await waitFor('[data-saving]', { timeout: 30_000 });
    await backend.requests();
    assert.false(isSettled());

    backend.release();
    await settled();
    assert.dom('p').hasText('3 false').doesNotHaveAttribute('data-saving');
  });
});
