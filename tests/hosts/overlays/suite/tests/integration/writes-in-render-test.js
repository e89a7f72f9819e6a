import Component, { setComponentTemplate } from '@ember/component';
import { computed } from '@ember/object';
import { render, settled } from '@ember/test-helpers';
import GlimmerComponent from '@glimmer/component';
import { tracked } from '@glimmer/tracking';
import { hbs } from 'ember-cli-htmlbars';
import { observe } from 'ember-larder/observe';
import { Resource } from 'ember-larder/resource';
import { module, test } from 'qunit';
import { setupRecords } from '../helpers/setup-records';

/** Components that call `write` while they render. Ember turns tracking off for all but the first. */
const WRITERS = {
  'a constructor': (write) =>
    class extends GlimmerComponent {
      constructor(...args) {
        super(...args);
        write();
      }
    },
  init: (write) =>
    class extends Component {
      init() {
        super.init();
        write();
      }
    },
  didReceiveAttrs: (write) =>
    class extends Component {
      didReceiveAttrs() {
        super.didReceiveAttrs();
        write();
      }
    },
  'a computed property': (write) =>
    class extends GlimmerComponent {
      @computed
      get text() {
        return void write();
      }
    },
};

module('writes during a render', function (hooks) {
  setupRecords(hooks);

  for (const [name, writer] of Object.entries(WRITERS)) {
    test(`what ${name} creates, pushes and reloads shows above it`, async function (assert) {
      this.tasks = this.store.peekAll('task');
      this.project = this.push('project', { id: 1, name: 'Old' });
      this.user = this.push('user', { id: 1, name: 'Old' });
      let isWritten = false;
      const write = () => {
        if (isWritten) return;
        isWritten = true;
        this.store.createRecord('task');
        this.push('project', { id: 1, name: 'New' });
        this.user.reload();
      };
      this.Writer = setComponentTemplate(hbs`{{this.text}}`, writer(write));

      await render(
        hbs`{{this.tasks.length}} {{this.project.name}} {{this.project.byline}} {{this.user.isReloading}} {{this.user.name}} <this.Writer />`,
      );
      await settled();
      assert.dom().hasText('1 New by nobody false Ada');
    });
  }
});

module('observers and resources', function (hooks) {
  setupRecords(hooks);

  test('an observer sees through a computed property', async function (assert) {
    const owner = this.push('user', { id: 1, name: 'Ada' });
    const project = this.push('project', { id: 1, owner: 1 });
    void project.byline;
    const seen = [];
    const stop = observe(
      () => project.byline,
      (byline) => seen.push(byline),
    );
    owner.name = 'Grace';
    stop();
    assert.deepEqual(seen, ['by Grace']);
  });

  test('a resource follows tracked state and records', async function (assert) {
    const { store } = this;
    const user = this.push('user', { id: 1, name: 'Ada' });
    class Page {
      @tracked id = 1;
      task = new Resource(async () => `${user.name} ${(await store.findRecord('task', this.id)).id}`, { owner: this });
    }
    this.page = new Page();
    await render(hbs`{{this.page.task.value}}`);
    assert.dom().hasText('Ada 1');

    this.page.id = 2;
    await settled();
    assert.dom().hasText('Ada 2');
    user.name = 'Grace';
    await settled();
    assert.dom().hasText('Grace 2');
  });
});
