// Runs the tests against Django REST framework and Rails, from Debian's packages.
// `node tests/backends/run.mjs rails` runs one of them. Build first.
import { spawnSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';

const python = (module) => ['/usr/bin/python3', '-c', `import ${module}`];
const ruby = (gem) => ['/usr/bin/ruby', '-e', `gem "${gem}"`];

/** For each backend, its Debian packages, each with a command that fails without it. */
const NEEDS = {
  django: { 'python3-djangorestframework': python('rest_framework') },
  rails: {
    'ruby-railties': ruby('railties'),
    'ruby-activerecord': ruby('activerecord'),
    'ruby-active-model-serializers': ruby('active_model_serializers'),
    'ruby-sqlite3': ruby('sqlite3'),
    'ruby-webrick': ruby('webrick'),
  },
};

function fail(message) {
  console.error(message);
  process.exit(1);
}

const backends = process.argv.length > 2 ? process.argv.slice(2) : Object.keys(NEEDS);
const unknown = backends.find((name) => !Object.hasOwn(NEEDS, name));
if (unknown) fail(`Unknown backend "${unknown}": choose from ${Object.keys(NEEDS).join(', ')}.`);

const missing = backends
  .flatMap((name) => Object.entries(NEEDS[name]))
  .filter(([, [command, ...args]]) => spawnSync(command, args).status !== 0)
  .map(([name]) => name);
if (missing.length) {
  fail(`Some Debian packages are missing. Run:\n\n  sudo apt-get install ${missing.join(' ')}\n`);
}

const files = backends.map((name) => fileURLToPath(new URL(`${name}/${name}-test.js`, import.meta.url)));
const { status } = spawnSync(process.execPath, ['--test', '--test-reporter=spec', ...files], {
  stdio: 'inherit',
});
process.exit(status ?? 1);
