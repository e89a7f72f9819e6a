import 'ember-larder/vue';
import { createApp } from 'vue';
import { openOutbox } from '../shared/outbox.js';
import { createStore, loadTasks } from '../shared/store.js';
import App from './App.vue';

const store = createStore();
const outbox = openOutbox(store);
createApp(App, { store, outbox, tasks: await loadTasks(store) }).mount('#app');
