import 'ember-larder/vue';
import { createApp } from 'vue';
import { createStore, loadTasks } from '../shared/store.js';
import App from './App.vue';

const store = createStore();
createApp(App, { store, tasks: await loadTasks(store) }).mount('#app');
