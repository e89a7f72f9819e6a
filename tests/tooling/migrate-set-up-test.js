import assert from 'node:assert/strict';
import { describe, test } from 'node:test';
import { assertLines } from './support/assert-lines.js';
import { manifest } from './support/make-app.js';
import { assertRewrite, migrated, onEmberData } from './support/migrated.js';

/** Asserts that exactly the lines that start with `-` go, and those with `+` come. */
function assertDiff(path, diff, others) {
  const side = (keep, drop) =>
    diff.replace(new RegExp(`^[${drop}].*\n`, 'gm'), '').replace(new RegExp(`^[${keep}]`, 'gm'), '');
  assertRewrite(path, side('-', '+'), side('+', '-'), others);
}

describe('the store service', () => {
  const legacyStore = (handlers) => `import { useLegacyStore } from '@warp-drive/legacy';
import { JSONAPICache } from '@warp-drive/json-api';

const Store = useLegacyStore({ cache: JSONAPICache, handlers: [${handlers}], schemas: [] });
type Store = InstanceType<typeof Store>;
export default Store;
`;

  test("WarpDrive's stock one becomes a re-export", () => {
    assertRewrite('app/services/store.ts', legacyStore(''), "export { default } from 'ember-larder/store';\n");
  });

  test("one with the app's own handlers keeps them", () => {
    const app = migrated({ 'app/services/store.ts': legacyStore('Auth') });
    assert.equal(
      app.read('app/services/store.ts'),
      `import LarderStore from 'ember-larder/store';
import RequestManager, { LegacyNetworkHandler, CacheHandler } from 'ember-larder/request';
import Fetch from 'ember-larder/request/fetch';

const Store = class extends LarderStore {
  requestManager = new RequestManager().use([LegacyNetworkHandler, Auth, Fetch]).useCache(CacheHandler);
};
type Store = InstanceType<typeof Store>;
export default Store;
`,
    );
    assertLines(app.todo);
  });

  test('one with schemas is kept and listed', () => {
    const code = legacyStore('').replace('schemas: []', 'schemas: [User]');
    const app = migrated({ 'app/services/store.ts': code });
    assert.equal(app.read('app/services/store.ts'), code);
    assertLines(app.todo, /store.ts:1 useLegacyStore .* make each schema a model/, /store.ts:2 JSONAPICache/);
  });

  test('a subclass keeps its own members', () => {
    assertDiff(
      'app/services/store.js',
      `-import { useLegacyStore } from '@warp-drive/legacy';
+import LarderStore from 'ember-larder/store';

-export default class Store extends useLegacyStore({ linksMode: false }) {
+export default class Store extends LarderStore {
  me() {}
}
`,
    );
  });

  const wired = (handler) => `-import Base, { CacheHandler } from '@ember-data/store';
-import { adapterFor, LegacyNetworkHandler } from '@ember-data/legacy-compat';
-import { modelFor } from '@ember-data/model/hooks';
-import RequestManager from '@ember-data/request';
+import Base from 'ember-larder/store';

export default class extends Base {
-  adapterFor = adapterFor;
-
-  constructor() {
-    super(...arguments);
-    this.requestManager = new RequestManager();
-    this.requestManager.use([${handler}]);
-    this.requestManager.useCache(CacheHandler);
-  }
-
  me() {}
-
-  modelFor(type) {
-    return modelFor.call(this, type) || super.modelFor(type);
-  }
}
`;

  test('one that is wired by hand loses the wiring', () => {
    assertDiff('app/services/store.js', wired('LegacyNetworkHandler'));
  });

  for (const handlers of ['Auth', 'new Auth(this), LegacyNetworkHandler', '...this.handlers']) {
    test(`but keeps a manager with ${handlers}`, () => {
      const app = migrated({ 'app/services/store.js': wired(handlers).replace(/^\+.*\n|^-/gm, '') });
      const code = app.read('app/services/store.js');

      assert.ok(code.includes(`new RequestManager();\n    this.requestManager.use([${handlers}]);`), code);
      assert.doesNotMatch(code, /ember-data|adapterFor|modelFor/);
      assertLines(app.todo);
    });
  }

  test('one in TypeScript gets a file that makes Embroider 3 prefer it', () => {
    const created = (build, body) => {
      const store = `import Store from 'ember-data/store';\nexport default ${body};`;
      const { changes } = migrated({ 'ember-cli-build.js': build, 'app/services/store.ts': store });
      return changes.find(({ path }) => path === 'app/services/store.js')?.after;
    };
    const embroider = "require('@embroider/webpack');";

    assert.match(created(embroider, 'class extends Store {}'), /^export { default } from '.\/store.ts';$/m);
    assert.equal(created(embroider, 'Store'), undefined);
    assert.equal(created('app.toTree();', 'class extends Store {}'), undefined);
  });

  test("its cache policy goes, with a note, and so do a hook's overloads", () => {
    const app = migrated({
      'app/services/store.ts': `import { Store } from '@warp-drive/core';
import { DefaultCachePolicy } from '@warp-drive/core/store';
import { modelFor } from '@warp-drive/legacy/model';

export default class extends Store {
  lifetimes = new DefaultCachePolicy({ apiCacheHardExpires: 1 });

  modelFor<T>(type: string): T;
  modelFor(type: string) {
    return modelFor.call(this, type);
  }

  me() {}
}
`,
    });

    assert.equal(
      app.read('app/services/store.ts'),
      "import Store from 'ember-larder/store';\n\nexport default class extends Store {\n  me() {}\n}\n",
    );
    assertLines(app.notes, /store.ts has lost its cache policy/);
  });
});

describe('the build', () => {
  test('a classic one', () => {
    assertDiff(
      'ember-cli-build.js',
      `const EmberApp = require('ember-cli/lib/broccoli/ember-app');
-const { setConfig } = require('@warp-drive/core/build-config');

module.exports = function (defaults) {
  const app = new EmberApp(defaults, {
-    '@embroider/macros': { setConfig: { '@ember-data/store': { polyfillUUID: true }, other: {} } },
+    '@embroider/macros': { setConfig: { other: {} } },
-    emberData: {
-      compatWith: '5.3',
-    },
  });

-  setConfig(app, __dirname, {});
-
  return app.toTree();
};
`,
    );
  });

  test('the rules and lists that name its packages, and the options that would be left empty', () => {
    assertDiff(
      'ember-cli-build.js',
      `const app = new EmberApp(defaults, {
-  '@embroider/macros': {
-    setConfig: {
-      '@ember-data/store': { polyfillUUID: true },
-    },
-  },
-  addons: { exclude: ['@ember-data/debug'] },
  fingerprint: { exclude: [] },
});
compatBuild(app, Webpack, {
  staticHelpers: true,
-  packageRules: [{ package: '@ember-data/store', addonModules: { '-private.js': { dependsOnModules: [] } } }],
});
compatBuild(app, Webpack, {
  packageRules: [
-    { package: 'ember-data', addonModules: { '@ember-data/model': {} } },
    { package: 'other' },
  ],
});
`,
    );
  });

  test('a Vite one, with the imports that only the set-up used', () => {
    assertDiff(
      'ember-cli-build.mjs',
      `-import { dirname, join } from 'node:path';
-import { fileURLToPath } from 'node:url';
+import { join } from 'node:path';
import unused from 'unused';

export default async function (app) {
-  const { setConfig } = await import('@warp-drive/core/build-config');
-  setConfig(app, dirname(fileURLToPath(import.meta.url)), {});
  return join(app);
}
`,
    );
  });

  test('an if with no braces does not take the next statement', () => {
    assertRewrite(
      'ember-cli-build.js',
      "const { setConfig } = require('@warp-drive/build-config');\nif (a) setConfig(app);\nbuild();\n",
      'if (a) {}\nbuild();\n',
    );
  });

  test("another library's setConfig stays", () => {
    assertDiff('ember-cli-build.js', "const { setConfig } = require('other');\nsetConfig({});\n");
  });

  test("the linter, the compiler's types, the install import and the order of initializers", () => {
    assertDiff(
      'eslint.config.mjs',
      "-import WarpDrive from 'eslint-plugin-warp-drive/recommended';\n-\nexport default config(\n  a,\n-  ...WarpDrive,\n);\n",
    );
    assertDiff(
      'tsconfig.json',
      `{ "compilerOptions": { "types": [ // ours
-  "ember-source/types",
-  "ember-data/unstable-preview-types",
-  "./node_modules/@warp-drive/core-types/unstable-preview-types"
+  "ember-source/types"
] } }
`,
    );
    assertDiff('tests/test-helper.js', "-import '@warp-drive/ember/install';\nimport 'qunit';\n");
    assertDiff('app/initializers/a.js', "export default {\n  name: 'a',\n-  after: 'ember-data',\n};\n");
    assertRewrite('app/initializers/a.js', "f({ after: ['b', 'ember-data'] });", "f({ after: ['b'] });");
  });
});

describe('package.json', () => {
  test("Ember Data's packages go, and ours come in their section, in order and in the file's style", () => {
    assertDiff(
      'package.json',
      `{
\t"dependencies": {
-\t\t"@ember-data/model": "5.3.0",
-\t\t"@types/ember-data__model": "*",
-\t\t"active-model-adapter": "*",
\t\t"ember-fetch": "*",
+\t\t"ember-inflector": "^6.0.0",
+\t\t"ember-larder": "^1.0.0",
-\t\t"ember-source": "~5.3.0",
-\t\t"@warp-drive/ember": "*"
+\t\t"ember-source": "~5.3.0"
\t},
\t"devDependencies": {"qunit": "*"}
}
`,
    );
  });

  const dependenciesAfter = (files) => JSON.parse(migrated(files).read('package.json')).devDependencies;

  test('versions that will do are kept', () => {
    const kept = { 'ember-larder': 'file:larder.tgz', 'ember-inflector': '^4.0.2', 'ember-auto-import': '^2.8.0' };
    const after = dependenciesAfter({ 'package.json': onEmberData('5.3', { ...kept, 'ember-cli': '*' }) });
    assert.deepEqual(after, { ...kept, 'ember-cli': '*', 'ember-source': '~5.3.0' });
  });

  test('an early ember-auto-import 2 is raised, unless a later one is installed', () => {
    const after = (version) =>
      dependenciesAfter({
        'package.json': onEmberData('3.28', { 'ember-cli': '*', 'ember-auto-import': '^2.1.0' }),
        'node_modules/ember-auto-import/package.json': JSON.stringify({ version }),
      })['ember-auto-import'];
    assert.deepEqual(['2.1.0', '2.13.0'].map(after), ['^2.10.0', '^2.1.0']);
  });

  test('an older classic app gets what a v2 addon needs', () => {
    const old = { 'ember-cli': '*', 'ember-inflector': '^3.0.1', 'ember-auto-import': '^1.10.1' };
    const after = dependenciesAfter({ 'package.json': onEmberData('3.28', old) });
    assert.deepEqual(
      [after['ember-inflector'], after['ember-auto-import'], after.webpack],
      ['^6.0.0', '^2.10.0', '^5.0.0'],
    );
  });

  test('@ember/string comes when an import moves to it', () => {
    const after = dependenciesAfter({ 'app/a.js': "import { dasherize } from '@ember-data/request-utils/string';" });
    assert.equal(after['@ember/string'], '^4.0.0');
  });

  test('an in-repo addon moves with the app', () => {
    assertRewrite('lib/a/package.json', manifest({ 'ember-data': '*' }), manifest({ 'ember-larder': '*' }));
  });
});
