import vue from '@vitejs/plugin-vue';
import { backend } from '../shared/backend.js';

export default { plugins: [vue(), backend()] };
