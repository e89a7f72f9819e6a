import 'ember-larder/svelte';
import { mount } from 'svelte';
import { openOutbox } from '../shared/outbox.js';
import { createStore } from '../shared/store.js';
import App from './App.svelte';

const store = createStore();
mount(App, { target: document.getElementById('app'), props: { store, outbox: openOutbox(store) } });
