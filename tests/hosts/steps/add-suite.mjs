import { cpSync } from 'node:fs';
import { join } from 'node:path';
import { root } from '../../../scripts/support/run.mjs';

const FASTBOOT_HOST = `
  @service fastboot;

  get host() {
    const { isFastBoot, request } = this.fastboot;
    return isFastBoot ? \`\${request.protocol}//\${request.host}\` : undefined;
  }
`;

/** What an overlay changes in the files that are there: a file, a text in it, and its replacement. */
const EDITS = {
  engine: [
    ['package.json', '"private": true,', '$& "ember-addon": { "paths": ["lib/back-office"] },'],
    ['app/router.js', 'Router.map(function () {', "$& this.mount('back-office');"],
    [
      'app/app.js',
      'Resolver = Resolver;',
      "$& engines = { 'back-office': { dependencies: { services: ['store'] } } };",
    ],
    // ember-engines does not build with this on.
    ['config/optional-features.json', '"use-ember-modules": true', '"use-ember-modules": false'],
  ],
  fastboot: [
    ['config/environment.js', "rootURL: '/',", String.raw`$& fastboot: { hostWhitelist: [/^127\.0\.0\.1:\d+$/] },`],
    ['app/adapters/application.js', "namespace = 'api';", `$& ${FASTBOOT_HOST}`],
  ],
};

/** Copies the shared app and its tests over a host, and then the host's own additions. */
export function addSuite(app) {
  const { overlays = [], extendsArrays } = app.host;

  for (const overlay of ['suite', ...overlays]) {
    cpSync(join(root, 'tests/hosts/overlays', overlay), app.root, { recursive: true });
    for (const edit of EDITS[overlay] ?? []) app.replace(...edit);
  }

  cpSync(join(root, 'tests/dummy/tests/report-to-runner.js'), app.path('tests/helpers/report-to-runner.js'));
  app.edit(`tests/test-helper.${app.extension}`, (source) => `import './helpers/report';\n${source}`);
  // Ember 3.28's blueprint has them on already.
  if (extendsArrays)
    app.edit('config/environment.js', (source) => source.replace(/(?<=EXTEND_PROTOTYPES: )false/, 'true'));
}
