import 'ember-larder/svelte';
import { mount } from 'svelte';
import { createStore } from '../shared/store.js';
import App from './App.svelte';

const store = createStore();
mount(App, { target: document.getElementById('app'), props: { store } });
