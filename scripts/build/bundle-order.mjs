import { rmSync, writeFileSync } from 'node:fs';
import { buildSync } from 'esbuild';
import LAYERS from './layers.cjs';

/** Fills `dist/core/bundle-order.js`, whose source says why. */
export function writeBundleOrder() {
  const entryPoints = ['dist/core/store/store.js'];
  const { metafile } = buildSync({ entryPoints, bundle: true, packages: 'external', metafile: true, write: false });
  const files = Object.keys(metafile.inputs)
    .map((path) => path.replace('dist/core/', ''))
    .sort();
  const ordered = LAYERS.flatMap((layer) => files.filter((file) => file.startsWith(`${layer}/`)));

  // Unlike a bare import, this form draws no warning for a file with no side effects.
  const imports = ordered.map((file) => `export {} from './${file}';\n`);
  writeFileSync('dist/core/bundle-order.js', `// Keeps like code together in a bundle.\n${imports.join('')}`);
  rmSync('dist/core/bundle-order.js.map', { force: true });
}
