import { hydrate } from 'ember-larder/hydration';
import { StrictMode } from 'react';
import { hydrateRoot } from 'react-dom/client';
import { createStore, loadTasks } from '../shared/store.js';
import { App } from './App.jsx';

const store = createStore();
hydrate(store, document.getElementById('data').textContent);
// The server has made these reads, so they cost no request.
const tasks = await loadTasks(store);

hydrateRoot(
  document.getElementById('app'),
  <StrictMode>
    <App store={store} tasks={tasks} />
  </StrictMode>,
);
