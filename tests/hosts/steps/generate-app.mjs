import { mkdirSync, rmSync } from 'node:fs';
import { basename, dirname } from 'node:path';
import { shell } from '../support/shell.mjs';

/** `ember new`, with the host's own version of ember-cli, and an install. */
export async function generateApp(app) {
  const { cli, blueprint, flags = [], pins } = app.host;

  rmSync(app.root, { recursive: true, force: true });
  mkdirSync(dirname(app.root), { recursive: true });
  await shell(dirname(app.root), [
    ...['npm', 'exec', '--yes', '--', `ember-cli@${cli}`, 'new', 'my-app', '--directory', basename(app.root)],
    ...['--skip-npm', '--skip-git', '--no-welcome', ...flags],
    ...(blueprint ? ['--blueprint', blueprint] : []),
  ]);

  app.edit('package.json', (text) => {
    const manifest = JSON.parse(text);
    Object.assign(manifest.devDependencies, pins);
    return `${JSON.stringify(manifest, null, 2)}\n`;
  });
  await app.run(app.packageManager, 'install');
  // `ember new` does this after its own install, and some of its files need it.
  if (app.read('package.json').includes('"lint:format"')) await app.bin('prettier', '--write', '.');
  await app.save('generated');
}
