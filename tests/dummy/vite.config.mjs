import { fileURLToPath } from 'node:url';
import { classicEmberSupport, ember, extensions } from '@embroider/vite';
import { babel } from '@rollup/plugin-babel';
import { defineConfig } from 'vite';
import { VitePWA } from 'vite-plugin-pwa';
import { backendPlugin } from './server/backend-plugin.mjs';

const root = fileURLToPath(new URL('../../', import.meta.url));
// The demo follows edits to addon/. The tests set DIST, to run what is published.
const source = root + (process.env.DIST ? 'dist' : 'addon');

// In an app: `import checkModels from 'ember-larder/vite'`. Here that would restart Vite whenever dist/ is rebuilt.
const { default: checkModels } = await import(new URL('../../dist/tooling/vite.js', import.meta.url));

export default defineConfig(({ mode }) => ({
  resolve: {
    alias: [
      { find: /^ember-larder\/app\//, replacement: `${root}app/` },
      { find: /^ember-larder(?=\/)/, replacement: source },
    ],
  },
  // Embroider's default is Terser, which would be one more dependency.
  build: { minify: mode === 'production' && 'oxc' },
  server: { fs: { allow: [root] } },
  plugins: [
    checkModels(),
    classicEmberSupport(),
    ember(),
    babel({ babelHelpers: 'inline', extensions, configFile: './babel.config.mjs' }),
    // The service worker keeps the app's files, and Larder its data. See docs/service-worker.md.
    mode === 'production' && VitePWA({ manifest: false, workbox: { navigateFallbackDenylist: [/^\/api\//] } }),
    // Slow enough to see the loading states, and a search being cancelled.
    backendPlugin({ latency: 250 }),
  ],
}));
