import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { describe, test } from 'node:test';
import { ENTRY_POINTS } from '../../dist/tooling/home-of.js';
import { assertRewrite, migrated } from './support/migrated.js';

function rewrites(path, cases) {
  for (const [before, after = before] of cases) {
    test(before.replaceAll('\n', ' '), () => assertRewrite(path, `${before}\n`, `${after}\n`));
  }
}

describe('modules that only change their name', () => {
  const same = (clause, from, to) => [`${clause} from '${from}';`, `${clause} from 'ember-larder/${to}';`];
  rewrites('app/a.ts', [
    same('import Model, {attr,\n  /* why */ hasMany as many, type AsyncHasMany,\n}', '@ember-data/model', 'model'),
    same('import { recordIdentifierFor, type Snapshot }', '@ember-data/store', 'store'),
    same('import type Store', '@ember-data/store', 'store'),
    same('import Adapter, { BuildURLMixin }', '@ember-data/adapter', 'adapter'),
    same('import E, { InvalidError, errorsHashToArray }', '@ember-data/adapter/error', 'adapter/error'),
    same('import S, { EmbeddedRecordsMixin }', '@ember-data/serializer/rest', 'serializer/rest'),
    same('export { DateTransform as default }', '@ember-data/serializer/transform', 'serializer/transform'),
    same('export { DateTransform as default }', '@ember-data/serializer/-private', 'serializer/transform'),
    same('export *', '@ember-data/model', 'model'),
    same('import * as errors', '@ember-data/adapter/error', 'adapter/error'),
    same('export { default }', 'ember-data/store', 'store'),
    same('import A', 'ember-data/adapters/json-api', 'adapter/json-api'),
    same('import S', 'ember-data/serializers/json', 'serializer/json'),
    same('import T', 'ember-data/transform', 'serializer/transform'),
    same('import { belongsTo }', 'ember-data/relationships', 'model'),
    same('import Model, { attr }', '@warp-drive/legacy/model', 'model'),
    same('import A', 'active-model-adapter', 'adapter/active-model'),
    same('import { pluralize }', 'ember-inflector', 'inflector'),
    same('import pluralize', 'ember-inflector/helpers/pluralize', 'helpers/pluralize'),
    same('import { irregular, singularize }', '@ember-data/request-utils/string', 'inflector'),
    ['await import(`@ember-data/store`);', 'await import(`ember-larder/store`);'],
    ['const M = importSync("@ember-data/model").default;', 'const M = importSync("ember-larder/model").default;'],
    ["let store: import('@ember-data/store').default;", "let store: import('ember-larder/store').default;"],
  ]);
});

describe('exports that change their name or module', () => {
  rewrites('app/a.js', [
    ["import attr from 'ember-data/attr';", "import { attr } from 'ember-larder/model';"],
    ['import {Model, attr} from "@warp-drive/legacy/model"', 'import Model, {attr} from "ember-larder/model"'],
    [
      "export { RESTAdapter as default } from '@warp-drive/legacy/adapter/rest';",
      "export { default } from 'ember-larder/adapter/rest';",
    ],
    [
      "import Mixin from 'ember-data/serializers/embedded-records-mixin';",
      "import { EmbeddedRecordsMixin as Mixin } from 'ember-larder/serializer/rest';",
    ],
    [
      "import { ActiveModelSerializer } from 'active-model-adapter';",
      "import ActiveModelSerializer from 'ember-larder/serializer/active-model';",
    ],
    [
      "import Inflector, { pluralize } from 'ember-inflector';",
      "import Inflector from 'ember-inflector';\nimport { pluralize } from 'ember-larder/inflector';",
    ],
    [
      "import {\n  dasherize, // for keys\n  pluralize,\n} from '@ember-data/request-utils/string';",
      "// for keys\nimport { dasherize } from '@ember/string';\nimport { pluralize } from 'ember-larder/inflector';",
    ],
    [
      "import Store, { coerceId } from '@ember-data/store';",
      "import Store from 'ember-larder/store';\nimport { coerceId } from '@ember-data/store';",
    ],
  ]);
});

describe('a whole module moves only if all that is taken from it does', () => {
  rewrites('app/a.js', [
    [
      "const { pluralize } = await import('ember-inflector');",
      "const { pluralize } = await import('ember-larder/inflector');",
    ],
    [
      "import('@ember-data/model').then((module) => module.attr);",
      "import('ember-larder/model').then((module) => module.attr);",
    ],
    ["const { RESTAdapter } = await import('@warp-drive/legacy/adapter/rest');"],
    ["import('@ember-data/store').then(({ coerceId }) => coerceId);"],
    ["const module = require('@ember-data/store');\nmodule.coerceId;"],
    ["import * as store from '@ember-data/store';\nstore.normalizeModelName('a');"],
    ["import * as inflector from 'ember-inflector';\ninflector.default.inflector;"],
    ["export * from '@warp-drive/legacy/adapter/rest';"],
    ["import * as DS from 'ember-data';\nDS.attr();", "import { attr } from 'ember-larder/model';\nattr();"],
  ]);
});

describe('what only looks like an import', () => {
  rewrites('app/a.js', [
    ["// import Model from '@ember-data/model';\nconst text = `import Model from '@ember-data/model'`;"],
    ["import Model from 'ember-data-like/model';\nimport Other from './@ember-data/model';"],
    ['const DS = load();\nDS.Model.extend();'],
  ]);
});

describe('the DS namespace', () => {
  rewrites('app/a.ts', [
    [
      "import DS from 'ember-data';\n\nexport default DS.Model.extend({ a: DS.attr(), b: DS.attr('date') });",
      "import Model, { attr } from 'ember-larder/model';\n\nexport default Model.extend({ a: attr(), b: attr('date') });",
    ],
    [
      "import Data from 'ember-data';\n\nconst { Model, hasMany: many } = Data;\n\nModel.extend({ a: many() });",
      "import Model, { hasMany as many } from 'ember-larder/model';\n\nModel.extend({ a: many() });",
    ],
    [
      "import DS from 'ember-data';\n\nclass Store extends DS.Store {}",
      "import LarderStore from 'ember-larder/store';\n\nclass Store extends LarderStore {}",
    ],
    [
      "import DS from 'ember-data';\nimport Base from '@ember-data/model';\n\nlet a: DS.Model, b: DS.ManyArray<Base>;",
      "import Base from 'ember-larder/model';\nimport type { ManyArray } from 'ember-larder/model';\n\nlet a: Base, b: ManyArray<Base>;",
    ],
    [
      "import DS from 'ember-data';\n\nDS.attr(({ DS }) => DS.Model, x.DS.Store);",
      "import { attr } from 'ember-larder/model';\n\nattr(({ DS }) => DS.Model, x.DS.Store);",
    ],
    [
      "import DS from 'ember-data';\n\nconst { attr, DebugAdapter } = DS;",
      "import DS from 'ember-data';\nimport { attr } from 'ember-larder/model';\n\nconst { DebugAdapter } = DS;",
    ],
    [
      '/* global DS */\nexport default DS.RESTAdapter;',
      "/* global DS */\nimport RESTAdapter from 'ember-larder/adapter/rest';\n\nexport default RESTAdapter;",
    ],
    ["import DS from 'ember-data';\nunused();", 'unused();'],
  ]);
});

describe('what only ember-larder/ember-data has as a value', () => {
  const from = (names) => `import { ${names} } from 'ember-larder/ember-data';`;
  rewrites('app/a.ts', [
    [
      "import DS from 'ember-data';\na instanceof DS.PromiseManyArray;",
      `${from('PromiseManyArray')}\na instanceof PromiseManyArray;`,
    ],
    ["import DS from 'ember-data';\nDS.PromiseArray.create();", `${from('PromiseArray')}\nPromiseArray.create();`],
    ["import { Errors } from '@ember-data/model/-private';\nErrors.create();", `${from('Errors')}\nErrors.create();`],
    [
      "import DS from 'ember-data';\nlet a: DS.Errors; DS.Errors.create();",
      `import type { Errors } from 'ember-larder/model';\n${from('Errors as DSErrors')}\nlet a: Errors; DSErrors.create();`,
    ],
  ]);
  rewrites('app/a.js', [
    [
      "import Store, { normalizeModelName } from '@ember-data/store';",
      `import Store from 'ember-larder/store';\n${from('normalizeModelName')}`,
    ],
    ["export { Snapshot } from '@ember-data/store/-private';", "export { Snapshot } from 'ember-larder/ember-data';"],
  ]);
});

describe('types', () => {
  rewrites('app/a.ts', [
    [
      "import DS from 'ember-data';\nlet a: DS.Errors;",
      "import type { Errors } from 'ember-larder/model';\nlet a: Errors;",
    ],
    [
      "import DS from 'ember-data';\nlet a: DS.AdapterPopulatedRecordArray<A>;",
      "import type { QueryResult } from 'ember-larder/store';\nlet a: QueryResult<A>;",
    ],
    [
      "import { PromiseManyArray } from '@ember-data/store/-private';\nlet a: PromiseManyArray<A>;",
      "import type { AsyncHasMany as PromiseManyArray } from 'ember-larder/model';\nlet a: PromiseManyArray<A>;",
    ],
    ["import DS from 'ember-data';\nlet a: DS.PromiseObject<A>;"],
    [
      "declare module 'ember-data/types/registries/model' {\n  export default interface ModelRegistry {\n    post: Post;\n  }\n}",
      "declare module 'ember-larder/registry' {\n  interface Models {\n    post: Post;\n  }\n}",
    ],
    [
      "class A {}\n\ndeclare module 'ember-data/types/registries/adapter' {\n  interface AdapterRegistry {}\n}",
      'class A {}',
    ],
    [
      "type A = 1;\n\ndeclare module '@ember-data/request-utils/string' {\n  export function pluralize(word: string): string;\n}",
      'type A = 1;',
    ],
    [
      "import ModelRegistry from 'ember-data/types/registries/model';",
      "import type { Models as ModelRegistry } from 'ember-larder/registry';",
    ],
    [
      "import type { Type } from '@warp-drive/core-types/symbols';\n\nclass A {\n  declare [Type]: 'a';\n\n  b = 1;\n}",
      'class A {\n  b = 1;\n}',
    ],
  ]);
});

for (const extension of ['gjs', 'gts']) {
  test(`.${extension}, around its templates`, () => {
    const file = (imports, Store) => `${imports}
const A = <template>😀 é DS.Store import x from '@ember-data/model'; \`</template>;
export default class {
  <template>{{pluralize "a"}}</template>
  store = ${Store};
}
`;
    assertRewrite(
      `app/components/a.${extension}`,
      file("import { pluralize } from 'ember-inflector';\nimport DS from 'ember-data';", 'DS.Store'),
      file("import { pluralize } from 'ember-larder/inflector';\nimport Store from 'ember-larder/store';", 'Store'),
    );
  });
}

test('tests, Mirage and in-repo addons move; packages and build output do not', () => {
  const paths = ['tests/a.js', 'mirage/a.js', 'lib/b/addon/a.js', 'app/vendor/a.js'];
  const ignored = ['node_modules/b/a.js', 'dist/a.js', 'vendor/a.js', '.cache/a.js'];
  const app = migrated(
    Object.fromEntries([...paths, ...ignored].map((path) => [path, "import S from 'ember-data/store';"])),
  );

  assert.deepEqual(app.changes.map(({ path }) => path).sort(), [...paths, 'package.json'].sort());
});

test('every name that an import may be moved to is exported there', () => {
  const { exports } = JSON.parse(readFileSync(new URL('../../package.json', import.meta.url), 'utf8'));
  for (const [path, entry] of Object.entries(ENTRY_POINTS)) {
    const declarations = readFileSync(new URL(`../../${exports[`./${path}`].types}`, import.meta.url), 'utf8');
    const names = `${entry.default ? 'default' : ''} ${entry.values ?? ''} ${entry.types ?? ''}`.match(/\w+/g);
    for (const name of names) assert.match(declarations, new RegExp(`\\b${name}(?:,|\\s+})`), `${name} in ${path}`);
  }
});

describe("a comment that disables ESLint's rule against importing ember-data", () => {
  const RULE = 'ember/use-ember-data-rfc-395-imports';
  const [before, after] = ["import Store from 'ember-data/store';", "import Store from 'ember-larder/store';"];
  rewrites('app/a.ts', [
    [`// eslint-disable-next-line ${RULE}\n${before}`, after],
    [`/* eslint-disable ${RULE} */\n${before}`, after],
    [`${before} // eslint-disable-line ${RULE}`, after],
    [`/* eslint-disable ${RULE}, no-console */\n${before}`, `/* eslint-disable ${RULE}, no-console */\n${after}`],
    [`// eslint-disable-next-line ${RULE}\nimport { Unknown } from 'ember-data/-private';`],
  ]);
});
