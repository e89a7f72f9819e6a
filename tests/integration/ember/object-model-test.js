import EmberObject, { computed, get, observer, set } from '@ember/object';
import { alias, and, bool, equal, mapBy, notEmpty, readOnly, sort, sum } from '@ember/object/computed';
import { addObserver, removeObserver } from '@ember/object/observers';
import Service, { service } from '@ember/service';
import { settled } from '@ember/test-helpers';
import { typeOf } from '@ember/utils';
import Model, { attr } from 'ember-larder/model';
import { module, test } from 'qunit';
import { startBlog } from '../support/blog';
import { createMixin } from '../support/deprecations';
import { ids, one, push } from '../support/documents';
import { setupApp } from '../support/setup-app';
import { startTracker } from '../support/tracker';

/** Observes `path`, and returns a function that takes the values seen since it was last called. */
function observe(object, path) {
  const seen = [];
  addObserver(object, path, () => seen.push(get(object, path)));
  return () => settled().then(() => seen.splice(0));
}

module("Ember's typeOf", (hooks) => {
  setupApp(hooks);

  test('calls a record and the parts of a store instances, and other values what it did', (assert) => {
    const { store, load } = startTracker();
    const task = load('task', { id: 1 });

    for (const value of [task, store, store.adapterFor('task'), EmberObject.create()])
      assert.strictEqual(typeOf(value), 'instance');
    assert.deepEqual([{ id: 1 }, new (class {})(), store.peekAll('task')].map(typeOf), ['object', 'object', 'array']);
    assert.false(task instanceof Service);
  });
});

module('observers', (hooks) => {
  setupApp(hooks);

  test('one on an attribute hears edits, rollbacks and pushes, but not a value that stays', async (assert) => {
    const { load } = startTracker();
    const task = load('task', { id: 1, title: 'A' });
    const seen = observe(task, 'title');

    task.title = 'B';
    assert.deepEqual(await seen(), ['B']);
    task.rollbackAttributes();
    assert.deepEqual(await seen(), ['A']);
    load('task', { id: 1, title: 'C' });
    assert.deepEqual(await seen(), ['C']);
    load('task', { id: 1, title: 'C', priority: 2 });
    assert.deepEqual(await seen(), []);
  });

  test('one on an edited attribute does not hear the push that the edit hides', async (assert) => {
    const { load } = startTracker();
    const task = load('task', { id: 1, title: 'A' });
    task.title = 'Mine';
    const seen = observe(task, 'title');

    load('task', { id: 1, title: 'Theirs' });
    assert.deepEqual(await seen(), []);
    assert.deepEqual(task.changedAttributes(), { title: ['Theirs', 'Mine'] });
  });

  test('one runs once for each way to set a field', async (assert) => {
    const task = startTracker().load('task', { id: 1, title: 'A' });
    const seen = observe(task, 'title');

    task.set('title', 'B');
    assert.deepEqual(await seen(), ['B'], 'record.set');
    task.setProperties({ title: 'C' });
    assert.deepEqual(await seen(), ['C'], 'setProperties');
    set(task, 'title', 'D');
    assert.deepEqual(await seen(), ['D'], 'set');
  });

  test('they hear the id and the state flags', async (assert) => {
    const { store, server } = startTracker();
    server.on('POST /tasks', { id: 4 });
    const task = store.createRecord('task');
    const [id, isNew] = [observe(task, 'id'), observe(task, 'isNew')];

    await task.save();

    assert.deepEqual([(await id()).at(-1), (await isNew()).at(-1)], ['4', false]);
  });

  test('they follow a path through a relationship, and a list’s members', async (assert) => {
    const { load } = startTracker();
    const task = load('task', { id: 1 });
    const project = load('project', { id: 1, name: 'Home', tasks: [] });
    const [name, count] = [observe(task, 'project.name'), observe(project, 'tasks.length')];

    task.project = project;
    assert.deepEqual([(await name()).at(-1), (await count()).at(-1)], ['Home', 1]);
    project.name = 'Work';
    assert.deepEqual(await name(), ['Work']);
  });

  test('one that is declared on the model runs, until it is removed', async (assert) => {
    const seen = [];
    const Note = Model.extend({
      text: attr('string'),
      textChanged: observer('text', function () {
        seen.push(this.text);
      }),
    });
    const note = startTracker({ 'model:note': Note }).load('note', { id: 1, text: 'A' });

    note.text = 'B';
    await settled();
    removeObserver(note, 'text', null, 'textChanged');
    note.text = 'C';
    await settled();

    assert.deepEqual(seen, ['B']);
  });
});

module('computed properties over records', (hooks) => {
  setupApp(hooks);

  test('the list macros follow a live list and its members', (assert) => {
    class Board extends EmberObject {
      order = ['priority:desc'];
      @sort('tasks', 'order') sorted;
      @mapBy('tasks', 'priority') priorities;
      @sum('priorities') total;
      @notEmpty('tasks') hasTasks;
    }
    const { store, load } = startTracker();
    const board = Board.create({ tasks: store.peekAll('task') });
    const state = () => [ids(board.sorted), board.total, board.hasTasks];
    assert.deepEqual(state(), [[], 0, false]);

    const [low, high] = [1, 2].map((id) => load('task', { id, priority: id }));
    assert.deepEqual(state(), [['2', '1'], 3, true]);
    low.priority = 5;
    assert.deepEqual(state(), [['1', '2'], 7, true]);
    high.unloadRecord();
    assert.deepEqual(state(), [['1'], 5, true]);
  });

  test('macros follow state flags, and alias writes through', (assert) => {
    class Form extends EmberObject {
      @alias('task.title') title;
      @equal('task.dirtyType', 'updated') isEdited;
      @and('task.hasDirtyAttributes', 'task.isValid') canSave;
    }
    const task = startTracker().load('task', { id: 1, title: 'A' });
    const form = Form.create({ task });
    assert.deepEqual([form.isEdited, form.canSave], [false, false]);

    form.set('title', 'B');
    assert.deepEqual([task.title, form.isEdited, form.canSave], ['B', true, true]);
  });

  test('a path through an async belongsTo follows the record, and its replacement', async (assert) => {
    class Card extends EmberObject {
      @readOnly('post.author.name') byline;
      @bool('post.author.id') isSigned;
    }
    const { store } = startBlog();
    const ada = push(store, 'author', '1', { name: 'Ada' });
    const card = Card.create({ post: push(store, 'post', '1', {}, { author: one('author', '1') }) });
    const state = () => settled().then(() => [card.byline, card.isSigned]);
    assert.deepEqual(await state(), ['Ada', true]);

    ada.name = 'Ada L.';
    assert.deepEqual(await state(), ['Ada L.', true]);
    card.post.author = null;
    assert.deepEqual(await state(), [undefined, false]);
  });

  test('one is computed again only when a field that it names changes', (assert) => {
    let runs = 0;
    class Label extends EmberObject {
      @computed('task.title')
      get text() {
        return `${this.task.title} ${++runs}`;
      }
    }
    const task = startTracker().load('task', { id: 1, title: 'A' });
    const label = Label.create({ task });
    assert.strictEqual(label.text, 'A 1');

    task.priority = 1;
    assert.strictEqual(label.text, 'A 1');
    task.title = 'B';
    assert.strictEqual(label.text, 'B 2');
  });
});

module('mixins', (hooks) => {
  setupApp(hooks);

  test('those that include others bring fields, init, services and _super to a native subclass', (assert) => {
    const Named = createMixin({
      name: attr('string'),
      init() {
        this._super(...arguments);
        this.history = ['init'];
      },
      describe() {
        return this.name;
      },
    });
    const Greeted = createMixin(Named, {
      manners: service(),
      describe() {
        return `${this.manners.greeting} ${this._super()}`;
      },
    });
    class Guest extends Model.extend(Greeted) {
      describe() {
        return `${super.describe()}!`;
      }
    }
    const { load } = startTracker({ 'model:guest': Guest, 'service:manners': Service.extend({ greeting: 'Hello' }) });

    const guest = load('guest', { id: 1, name: 'Ada' });

    assert.deepEqual([guest.describe(), guest.history, guest.serialize()], ['Hello Ada!', ['init'], { name: 'Ada' }]);
  });

  test('two models can share one, and share no state', (assert) => {
    const Tagged = createMixin({ tag: attr('string') });
    const { load } = startTracker({ 'model:note': Model.extend(Tagged), 'model:photo': Model.extend(Tagged) });
    const [note, photo] = [load('note', { id: 1, tag: 'a' }), load('photo', { id: 1, tag: 'b' })];

    note.tag = 'c';

    assert.deepEqual([note.tag, photo.tag, photo.hasDirtyAttributes], ['c', 'b', false]);
  });
});
