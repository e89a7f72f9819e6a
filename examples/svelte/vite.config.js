import { svelte } from '@sveltejs/vite-plugin-svelte';
import { backend } from '../shared/backend.js';

export default { plugins: [svelte({ configFile: false }), backend()] };
