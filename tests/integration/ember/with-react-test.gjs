import { on } from '@ember/modifier';
import { fillIn, find, findAll, render, settled } from '@ember/test-helpers';
import { attr, Model } from 'ember-larder/core';
import { Draft } from 'ember-larder/draft';
import { useResource, useTracked } from 'ember-larder/react';
import { module, test } from 'qunit';
import { createElement as h, StrictMode } from 'react';
import { flushSync } from 'react-dom';
import { createRoot } from 'react-dom/client';
import { idle } from '../support/async';
import { respond } from '../support/server';
import { setupApp } from '../support/setup-app';
import { startTracker } from '../support/tracker';

class Note extends Model {
  @attr('string') text;
  @attr({ deep: true }) layout;
}

function Editor({ note }) {
  const text = useTracked(() => note.text, [note]);
  return h('input', { className: 'react', value: text, onInput: (event) => (note.text = event.target.value) });
}

const values = () => findAll('input').map(({ value }) => value);

module('React beside Ember', (hooks) => {
  let root;
  hooks.afterEach(() => root.unmount());
  setupApp(hooks);

  async function start() {
    const app = startTracker({ 'model:note': Note });
    const note = app.store.push(app.store.normalize('note', { id: 1, text: 'Paint', layout: { wide: false } }));
    const notes = app.store.peekAll('note');
    const write = ({ target }) => (note.text = target.value);
    await render(
      <template>
        <input class="ember" value={{note.text}} {{on "input" write}} />
        <b>{{notes.length}}</b>
        <div id="react"></div>
      </template>,
    );
    root = createRoot(find('#react'));
    const show = (Component, props) => flushSync(() => root.render(h(StrictMode, null, h(Component, props))));
    const shown = async () => {
      await settled();
      await idle();
      return find('#react').textContent;
    };
    return { ...app, note, show, shown };
  }

  test('each shows what the other edits', async (assert) => {
    const { note, show } = await start();
    show(Editor, { note });
    await fillIn('.ember', 'Sweep');
    assert.deepEqual(values(), ['Sweep', 'Sweep']);
    await fillIn('.react', 'Bake');
    assert.deepEqual(values(), ['Bake', 'Bake']);
    note.rollback();
    await settled();
    assert.deepEqual(values(), ['Paint', 'Paint']);
  });

  test("React's draft shows in Ember once it is saved", async (assert) => {
    const { store, server, note, show } = await start();
    server.on('PUT /notes/1', { id: 1 });
    const draft = new Draft(store);
    show(Editor, { note: draft.edit(note) });
    await fillIn('.react', 'Bake');
    assert.deepEqual(values(), ['Paint', 'Bake']);
    await draft.save();
    await settled();
    assert.deepEqual(values(), ['Bake', 'Bake']);
  });

  test('useTracked copies what changes in place, and keeps what is equal', async (assert) => {
    const { store, note, show, shown } = await start();
    const own = { kept: true };
    let result;
    show(() => {
      const read = () => ({ notes: store.peekAll('note'), layout: note.layout, own, isLong: note.text.length > 9 });
      result = useTracked(read, []);
      return result.notes.length;
    });
    const first = result;
    assert.deepEqual([first.notes.modelName, first.own === own], [undefined, true]);
    note.text = 'Bake';
    await shown();
    assert.strictEqual(result, first);

    note.layout.wide = true;
    await shown();
    assert.deepEqual(
      [result.notes === first.notes, first.layout, result.layout],
      [true, { wide: false }, { wide: true }],
    );
    store.createRecord('note');
    assert.deepEqual([await shown(), find('b').textContent], ['2', '2']);
  });

  test('useTracked comes to rest with no dependencies, even if each result is a new object', async (assert) => {
    const { note, show, shown } = await start();
    show(() => [...useTracked(() => new Set([note.text]))]);
    note.text = 'Bake';
    assert.strictEqual(await shown(), 'Bake');
  });

  test('a row whose read would throw goes with its parent', async (assert) => {
    const { note, show, shown } = await start();
    const Shout = () => useTracked(() => note.text.toUpperCase(), []);
    show(() => (useTracked(() => !!note.text, []) ? h(Shout) : 'Empty'));
    assert.strictEqual(await shown(), 'PAINT');
    note.text = null;
    assert.strictEqual(await shown(), 'Empty');
  });

  test('useResource asks once, keeps its value for new dependencies, pages, and aborts at the end', async (assert) => {
    const { store, server, show, shown } = await start();
    server.on('GET /tasks?q=a', respond(200, [{ id: 1 }], { link: '</tasks?page=2>; rel="next"' }));
    server.on('GET /tasks?page=2', [{ id: 2 }]);
    let state;
    function Search({ q }) {
      state = useResource(({ signal }) => store.query('task', { q }, { signal }), [q]);
      return state.isLoading ? 'Loading' : `${state.value.map(({ id }) => id)}${state.isUpdating ? '…' : ''}`;
    }
    show(Search, { q: 'a' });
    assert.strictEqual(find('#react').textContent, 'Loading');
    assert.deepEqual([await shown(), server.log], ['1', ['GET /tasks?q=a']]);

    const firstPage = state.value;
    await firstPage.loadNextPage();
    assert.deepEqual([await shown(), state.value === firstPage, state.value.hasNextPage], ['1,2', false, false]);

    const held = server.hold('GET /tasks?q=b');
    show(Search, { q: 'b' });
    assert.strictEqual(find('#react').textContent, '1,2…');
    const { signal } = await held.arrived;
    show(() => null);
    await idle();
    assert.true(signal.aborted);
  });
});
