import { FRAGMENTS } from '../../home-of.ts';
import { STAND_IN_MODULES } from './stand-in-modules.ts';

export interface StandIn {
  name: string;
  version: string;
  /** Without modules, it only keeps a package manager from installing the real package as a peer. */
  hasModules: boolean;
}

const DESCRIPTION = 'Not the real package: it hands addons ember-larder in its place. Written by `larder migrate`.';

const ADDON_MAIN = `'use strict';

module.exports = require('ember-larder/stand-in-main.cjs')(__dirname);
`;

const ACTIVE_MODEL = `import Adapter from 'ember-larder/adapter/active-model';
import Serializer from 'ember-larder/serializer/active-model';

export { Adapter as ActiveModelAdapter, Serializer as ActiveModelSerializer };
export default Adapter;
`;

const lines = (...statements: string[]) => `${statements.join('\n')}\n`;

/** A stand-in's files, by their paths in it. They hold no logic, so a newer Larder needs no new ones. */
export function standInFiles({ name, version, hasModules }: StandIn): Map<string, string> {
  const manifest = { name, version, description: DESCRIPTION, private: true };
  const print = (value: object) => lines(JSON.stringify(value, null, 2));
  if (!hasModules) return new Map([['package.json', print(manifest)]]);

  const source = parseInt(version) < 5 ? 'ember-larder/ember-data/v4' : 'ember-larder/ember-data';
  const modules = Object.entries(STAND_IN_MODULES[name]!).map(
    ([path, main]) =>
      [`${path || 'index'}.js`, name === FRAGMENTS ? fragmentsText(main) : moduleText(source, main, version)] as const,
  );
  // Addons order their initializers around these, and Ember fails to boot if one that is named is missing.
  const appModules = name === 'ember-data' ? ['initializers/ember-data.js', 'instance-initializers/ember-data.js'] : [];
  const initializer = lines("import 'ember-data';", '', "export default { name: 'ember-data', initialize() {} };");

  const addon = {
    keywords: ['ember-addon'],
    exports: { '.': './index.js', './package.json': './package.json', './*.js': './*.js', './*': './*.js' },
    peerDependencies: { 'ember-larder': '*' },
    'ember-addon': {
      version: 2,
      type: 'addon',
      main: 'addon-main.cjs',
      'app-js': Object.fromEntries(appModules.map((path) => [`./${path}`, `./app/${path}`])),
      // In a classic build, a v1 addon's imports are looked up at run time, where no bundler sees them.
      'implicit-modules': modules.map(([path]) => `./${path}`),
    },
  };
  return new Map([
    ['package.json', print({ ...manifest, ...addon })],
    ['addon-main.cjs', ADDON_MAIN],
    ...modules,
    ...appModules.map((path) => [`app/${path}`, initializer] as const),
  ]);
}

function moduleText(source: string, main: string | undefined, version: string): string {
  const named = `export * from '${source}';`;
  switch (main) {
    case undefined:
      return lines(named);
    case 'ActiveModelAdapter':
      return ACTIVE_MODEL;
    case 'VERSION':
      return lines(`export default '${version}';`);
    case 'DS':
      return lines(`import DS from '${source}';`, '', `DS.VERSION = '${version}';`, '', named, 'export default DS;');
    default:
      return lines(named, `export { ${main} as default } from '${source}';`);
  }
}

function fragmentsText(main: string | undefined): string {
  const defaults: Record<string, string> = {
    MF: '{ ...fragments, FragmentArray }',
    Fragment: 'fragments.Fragment',
    FragmentArray: 'FragmentArray',
  };
  return lines(
    "import { FragmentArray } from 'ember-larder/ember-data';",
    "import * as fragments from 'ember-larder/fragments';",
    '',
    "export * from 'ember-larder/fragments';",
    ...(main ? [`export default ${defaults[main]};`] : []),
  );
}
