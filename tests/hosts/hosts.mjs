import { addonsBut, withAddons } from './addon-hosts.mjs';

// ember-cli 7.4 needs Node 22, and the blueprint asks for patch releases of Embroider that not every mirror has.
const vite = {
  bundler: 'vite',
  cli: '7.3.0',
  blueprint: '@ember/app-blueprint@7.4.1',
  pins: { 'ember-cli': '~7.3.0', '@embroider/compat': '4.1.27', '@embroider/config-meta-loader': '1.0.0' },
};

const classic = { bundler: 'broccoli' };
const classic6 = { ...classic, cli: '6.12.0', blueprint: '@ember-tooling/classic-build-app-blueprint@6.12.0' };

// webpack 5.114 may minify a string to a template literal, which ember-auto-import 2.13 does not expect of its markers.
const webpack = { webpack: '~5.102.1' };

const vite6 = {
  bundler: 'vite',
  cli: '6.12.0',
  blueprint: '@ember/app-blueprint@6.12.0',
  pins: { ...vite.pins, '@ember/string': '^3.1.1', 'ember-cli': '~6.12.0', 'ember-inflector': '^6.0.0' },
};

const embroider = { '@embroider/compat': '^3.9.0', '@embroider/core': '^3.5.0', '@embroider/webpack': '^4.1.0' };

/**
 * `flags` go to `ember new` and `pins` into its package.json. `overlays` are folders that are copied over the app
 * after `overlays/suite`. The package comes from its tarball unless `source` is `'git'`.
 *
 * A host with `addons` starts on Ember Data and is moved. With `alsoEmbroider`, its tests run in that build too.
 *
 * A `locked` host installs from its file in `locks`, with npm, and CI runs it. That lock holds the app's own packages
 * as they were `before` a date, if there is one.
 */
export const hosts = {
  vite: { ...vite, locked: true },
  // Glint 1.14 patches the source of @volar/typescript, and fails on that of 2.4.35.
  'vite-typescript': {
    ...vite,
    flags: ['--typescript'],
    packageManager: 'pnpm',
    pins: { ...vite.pins, '@volar/typescript': '2.4.31' },
  },
  'vite-strict': { ...vite, flags: ['--no-ember-data'], source: 'git', overlays: ['strict-resolver'] },
  'vite-addons': {
    ...vite,
    flags: ['--no-ember-data'],
    overlays: ['companions'],
    otherDeprecations: ['ember-simple-auth.configuration-resolver', 'ember-simple-auth.session-main'],
    pins: {
      ...vite.pins,
      'ember-basic-dropdown': '^9.0.0',
      'ember-changeset': '~5.0.0',
      'ember-concurrency': '^5.1.0',
      'ember-power-select': '~9.0.2',
      'ember-simple-auth': '~8.4.1',
    },
  },
  'classic-3.28': { ...classic, cli: '3.28.6', extendsArrays: true },
  // Its ember-auto-import is 2.8, which takes an addon's `@glimmer/validator` from node_modules unless it is told not to.
  'classic-4.4': {
    ...classic,
    cli: '4.4.1',
    locked: true,
    before: '2024-10-01',
    extendsArrays: true,
    overlays: ['promise-proxies'],
  },
  'classic-4.12': {
    ...classic,
    cli: '4.12.3',
    locked: true,
    pins: webpack,
    extendsArrays: true,
    overlays: ['late-finders'],
  },
  'classic-5.12': { ...classic, cli: '5.12.0' },
  'classic-6.12': { ...classic6, pins: webpack },
  'classic-addons': {
    ...classic6,
    flags: ['--no-ember-data'],
    overlays: ['engine', 'fastboot'],
    // ember-engines needs the AMD bundle, and ember-cli-fastboot imports `inject`.
    otherDeprecations: ['using-amd-bundles', 'importing-inject-from-ember-service'],
    pins: { 'ember-cli-fastboot': '~4.1.5', 'ember-engines': '~0.13.1' },
  },
  'moved-classic': withAddons(
    {
      ...classic,
      cli: '4.12.3',
      locked: true,
      alsoEmbroider: true,
      pins: {
        ...webpack,
        ...embroider,
        '@ember/test-helpers': '^3.3.0',
        'ember-inflector': '^4.0.3',
        'ember-qunit': '^8.1.0',
      },
    },
    '4.12.8',
  ),
  // ember-data-factory-guy 5 knows of fragments, as 8 does not, and those need an Ember Data before 4.7.
  'moved-fragments': withAddons(
    {
      ...classic,
      cli: '4.12.3',
      pins: { ...webpack, 'ember-data-factory-guy': '5.2.0', 'ember-data-model-fragments': '6.0.10' },
    },
    '4.6.4',
    ['ember-data-model-fragments', 'ember-local-storage'],
  ),
  // ember-api-actions imports a module that Ember 5 removed, and Mirage's addon needs AMD modules, which Vite lacks.
  'moved-vite': withAddons(vite6, '5.8.2', addonsBut('ember-api-actions', 'ember-cli-mirage')),
};
