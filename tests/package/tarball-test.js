import assert from 'node:assert/strict';
import { execFile } from 'node:child_process';
import { once } from 'node:events';
import { cpSync, existsSync, mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { after, before, describe, test } from 'node:test';
import { promisify } from 'node:util';
import jsonServer from 'json-server';
import { publint } from 'publint';
import { formatMessage } from 'publint/utils';
import { binOf, readJSON, root } from '../../scripts/support/run.mjs';

const run = promisify(execFile);
const npm = (args, cwd) => run('npm', args, { cwd, shell: process.platform === 'win32' });
const manifest = readJSON('package.json');

describe('the published package', () => {
  const folder = mkdtempSync(join(tmpdir(), 'larder-package-'));
  const tarball = join(folder, `${manifest.name}-${manifest.version}.tgz`);
  const project = join(folder, 'project');
  const installed = (...path) => join(project, 'node_modules', ...path);
  const node = (...args) => run(process.execPath, args, { cwd: project, timeout: 120_000 });

  before(async () => {
    // `npm test` has just built dist/.
    await npm(['pack', '--ignore-scripts', '--pack-destination', folder], root);
    mkdirSync(project);
    writeFileSync(join(project, 'package.json'), '{}');
    await npm(['install', '--engine-strict', '--prefer-offline', '--no-audit', '--no-fund', tarball], project);
  });

  after(() => rmSync(folder, { recursive: true, force: true }));

  test('it brings no framework with it', () => {
    assert.deepEqual(
      ['ember-source', 'ember-cli', 'ember-data', '@glimmer', 'react', 'svelte', 'vue'].filter((name) =>
        existsSync(installed(name)),
      ),
      [],
    );
  });

  test("it brings nothing of Broccoli's", () => {
    assert.deepEqual(
      readdirSync(installed()).filter((name) => name.startsWith('broccoli')),
      [],
    );
  });

  test('it holds what users need, and no tests or sources', () => {
    const files = readdirSync(installed(manifest.name)).filter((name) => name !== 'node_modules');

    assert.deepEqual(files.sort(), [...manifest.files, 'LICENSE', 'README.md', 'package.json'].sort());
  });

  test('ember-larder/core reads, reports and saves in plain Node, against json-server', async (t) => {
    const data = { user: { id: 7, name: 'Ada' }, users: [{ id: 7, name: 'Ada' }] };
    const server = jsonServer.create().use(jsonServer.router(data)).listen(0, '127.0.0.1');
    t.after(() => server.close());
    await once(server, 'listening');
    cpSync(new URL('./fixtures/example.mjs', import.meta.url), join(project, 'example.mjs'));

    const { stdout, stderr } = await node('example.mjs', `http://127.0.0.1:${server.address().port}`);

    assert.deepEqual({ stdout, stderr }, { stdout: 'read 7 Ada\nchanged Grace\n', stderr: '' });
    assert.deepEqual(data.users, [{ id: 7, name: 'Grace' }]);
  });

  test('its command and its build plugins load with only the dependencies that it declares', async () => {
    const plugins = `for (const name of ['vite', 'broccoli']) console.log(Object.keys(await import('ember-larder/' + name)).length > 0)`;

    assert.equal((await node('--input-type=module', '-e', plugins)).stdout, 'true\ntrue\n');
    assert.match((await npm(['exec', '--no', '--', 'larder', '--help'], project)).stdout, /larder/);
  });

  // Both tools object that the Ember entry points are ES modules in a package without `"type": "module"`.
  // That setting breaks classic Ember apps at run time, and only a bundler ever loads those files.
  // So the rule is waived for them, and holds for the entry points that Node loads.
  const forNode = [
    './core',
    './draft',
    './fragments',
    './observe',
    './resource',
    './react',
    './vue',
    './svelte',
    './request',
    './vite',
    './broccoli',
  ];

  test('publint finds nothing', async () => {
    const pack = { tarball: new Uint8Array(readFileSync(tarball)).buffer };
    const { messages, pkg } = await publint({ pack, level: 'warning' });
    const isWaived = ({ code, args, path: [field, entry] }) =>
      code === 'FILE_INVALID_FORMAT' && args.actualFormat === 'ESM' && field === 'exports' && !forNode.includes(entry);

    const found = messages.filter((message) => !isWaived(message));

    assert.deepEqual(
      found.map((message) => formatMessage(message, pkg, { color: false })),
      [],
    );
  });

  // `esm-only` leaves out resolvers that cannot read `exports`, and `require` as it was before Node 20.19.
  const checkTypes = (...options) =>
    node(
      binOf('@arethetypeswrong/cli', 'attw'),
      tarball,
      '--profile',
      'esm-only',
      '--format',
      'table-flipped',
      '--no-color',
      ...options,
    ).catch((error) => assert.fail(error.stdout + error.stderr));

  test('are-the-types-wrong finds nothing in the entry points for Node', () => checkTypes('--entrypoints', ...forNode));

  // Only ember-cli loads the two main files, so they have no types.
  test('are-the-types-wrong finds nothing in the entry points for Ember', () =>
    checkTypes(
      '--ignore-rules',
      'unexpected-module-syntax',
      '--exclude-entrypoints',
      './addon-main.cjs',
      './stand-in-main.cjs',
    ));
});
