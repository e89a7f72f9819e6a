import { spawnSync } from 'node:child_process';
import {
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  realpathSync,
  rmSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join, relative } from 'node:path';
import { after } from 'node:test';
import { fileURLToPath } from 'node:url';

export const PACKAGE = fileURLToPath(new URL('../../..', import.meta.url));

const roots = [];
after(() => roots.forEach((root) => rmSync(root, { recursive: true, force: true })));

export const manifest = (devDependencies, rest) =>
  `${JSON.stringify({ name: 'shop', ...rest, devDependencies }, null, 2)}\n`;

/** An app in a temporary folder, with these files. */
export function makeApp(files) {
  const root = realpathSync(mkdtempSync(join(tmpdir(), 'larder-')));
  roots.push(root);

  const app = {
    root,
    read: (path) => readFileSync(join(root, path), 'utf8'),
    write(path, contents) {
      mkdirSync(dirname(join(root, path)), { recursive: true });
      writeFileSync(join(root, path), contents);
    },
    /** Every file's bytes. */
    snapshot: () =>
      Object.fromEntries(
        readdirSync(root, { recursive: true, withFileTypes: true })
          .filter((entry) => entry.isFile())
          .map(({ parentPath, name }) => join(parentPath, name))
          .map((path) => [relative(root, path), readFileSync(path, 'latin1')]),
      ),
    installLarder() {
      mkdirSync(join(root, 'node_modules'), { recursive: true });
      symlinkSync(PACKAGE, join(root, 'node_modules/ember-larder'), 'junction');
    },
    node: (args, folder = '') => spawnSync(process.execPath, args, { cwd: join(root, folder), encoding: 'utf8' }),
    larder: (args, folder) => app.node([join(PACKAGE, 'dist/tooling/cli.js'), ...args], folder),
  };

  const defaults = { 'package.json': manifest({ 'ember-source': '~6.12.0' }) };
  for (const [path, contents] of Object.entries({ ...defaults, ...files })) app.write(path, contents);
  return app;
}

/** The source of a model whose class has this body, which is on line 4. */
export const model = (body = '', base = 'Model', head = '') =>
  `import Model, { attr, belongsTo, hasMany } from 'ember-larder/model';${head}

export default class extends ${base} {
  ${body}
}
`;
