import { readFileSync } from 'node:fs';
import { babel } from '@rollup/plugin-babel';
import react from '@vitejs/plugin-react';
import reactCompiler from 'babel-plugin-react-compiler';
import { backend } from '../shared/backend.js';

/** Renders the page on Vite's own server. In production, a server of your own calls the build of server.jsx. */
const serverRendering = () => ({
  name: 'server-rendering',
  configureServer(server) {
    server.middlewares.use((request, response, next) => {
      if (request.url !== '/') return next();
      const template = readFileSync(new URL('index.html', import.meta.url), 'utf8');
      Promise.all([server.ssrLoadModule('/server.jsx'), server.transformIndexHtml('/', template)])
        .then(([{ renderPage }, html]) => renderPage(html, new URL(server.resolvedUrls.local[0]).origin))
        .then((page) => response.setHeader('content-type', 'text/html').end(page), next);
    });
  },
});

const compiler = babel({
  babelHelpers: 'bundled',
  extensions: ['.jsx'],
  parserOpts: { plugins: ['jsx'] },
  plugins: [reactCompiler],
});

export default {
  plugins: [{ ...compiler, enforce: 'pre' }, react(), backend(), serverRendering()],
};
