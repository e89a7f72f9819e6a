import { fn } from '@ember/helper';
import { set } from '@ember/object';
import { render, settled } from '@ember/test-helpers';
import PowerSelect from 'ember-power-select/components/power-select';
import { selectChoose } from 'ember-power-select/test-support';
import { clickTrigger, typeInSearch } from 'ember-power-select/test-support/helpers';
import { module, test } from 'qunit';
import { setupRecords } from '../helpers/setup-records';
import { texts } from '../helpers/texts';

const OPTION = '.ember-power-select-option';
const SELECTED = '.ember-power-select-selected-item';

const Picker = <template>
  <PowerSelect
    @options={{@options}}
    @selected={{@selected}}
    @onChange={{@onChange}}
    @multiple={{@multiple}}
    @searchEnabled={{true}}
    @searchField="name"
    @renderInPlace={{true}}
    as |record|
  >
    <b>{{record.name}}{{record.title}}</b>
  </PowerSelect>
</template>;

const assign = (record, key, value) => set(record, key, value);

module('ember-power-select', function (hooks) {
  setupRecords(hooks);

  test('it picks an async belongsTo from a findAll, and follows later changes', async function (assert) {
    const project = this.push('project', { id: 1, owner: 1 });
    const users = this.store.findAll('user');
    await render(
      <template>
        <Picker @options={{users}} @selected={{project.owner}} @onChange={{fn assign project "owner"}} />
      </template>,
    );
    assert.dom(SELECTED).hasText('Ada');

    await selectChoose('.ember-power-select-trigger', 'Grace');
    assert.strictEqual(project.belongsTo('owner').id(), '2');
    assert.dom(SELECTED).hasText('Grace');

    project.rollback();
    await settled();
    assert.dom(SELECTED).hasText('Ada');

    project.owner = null;
    await settled();
    assert.dom(SELECTED).doesNotExist();
  });

  test('it lists and searches peekAll', async function (assert) {
    const project = this.push('project', { id: 1, owner: null });
    const users = this.store.peekAll('user');
    await render(<template><Picker @options={{users}} @onChange={{fn assign project "owner"}} /></template>);

    await this.store.findAll('user');
    await clickTrigger();
    assert.deepEqual(texts(OPTION), ['Ada', 'Grace']);

    await typeInSearch('gr');
    assert.deepEqual(texts(OPTION), ['Grace']);
  });

  test('it picks several for an async hasMany', async function (assert) {
    const tasks = await this.store.findAll('task');
    const project = this.push('project', { id: 1, tasks: [1] });
    await render(
      <template>
        <Picker
          @multiple={{true}}
          @options={{tasks}}
          @selected={{project.tasks}}
          @onChange={{fn assign project "tasks"}}
        />
      </template>,
    );
    assert.deepEqual(texts('.ember-power-select-multiple-option b'), ['Pick plums']);

    await selectChoose('.ember-power-select-trigger', 'Boil');
    assert.deepEqual(project.hasMany('tasks').ids(), ['1', '2']);
    assert.deepEqual(texts('.ember-power-select-multiple-option b'), ['Pick plums', 'Boil']);
  });
});
