import { dehydrate, recordReads } from 'ember-larder/hydration';
import { StrictMode } from 'react';
import { renderToString } from 'react-dom/server';
import { createStore, loadTasks } from '../shared/store.js';
import { App } from './App.jsx';

/** Each request has a store of its own. */
export async function renderPage(template, host) {
  const store = createStore(host);
  recordReads(store);
  const tasks = await loadTasks(store);
  await Promise.all(tasks.map((task) => task.owner));

  const app = renderToString(
    <StrictMode>
      <App store={store} tasks={tasks} />
    </StrictMode>,
  );
  const data = `<script id="data" type="application/json">${dehydrate(store)}</script>`;
  store.destroy();
  // Functions, since a `$` in a replacement text has a meaning.
  return template.replace('<!--data-->', () => data).replace('<!--app-->', () => app);
}
