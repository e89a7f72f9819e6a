const isBefore = (version, other) => version.localeCompare(other, 'en', { numeric: true }) < 0;

/** The modules that ember-cli's build would have supplied or compiled away, by their names. */
export const substitutesFor = (version) => ({
  '@embroider/macros': `
    const isBefore = ${isBefore};
    export const appEmberSatisfies = (range) => !isBefore('${version}', /[\\d.]+/.exec(range)[0]);
    export const dependencySatisfies = (name, range) => appEmberSatisfies(range);
    export const macroCondition = (value) => value;
    export const isDevelopingApp = () => true;
    export const getOwnConfig = () => undefined;
    export const importSync = undefined;`,
  '@glimmer/env': 'export const DEBUG = true;',
  require: 'export const has = () => false; export default () => {};',
  'my-app/config/environment': "export default { rootURL: '/', locationType: 'none' };",
  // The test helpers name it in a branch that these versions do not take.
  ...(isBefore(version, '4.5') && { '@ember/renderer': '' }),
  // Glimmer's component imports it, where an app of that time would have an older release.
  ...(isBefore(version, '4.11') && { '@ember/owner': "export { getOwner, setOwner } from '@ember/application';" }),
  // Here it is filled in by the `ember` module, which nothing imports.
  ...(isBefore(version, '6.0') && {
    '@ember/test/adapter': "export { default } from 'ember-testing/lib/adapters/adapter';",
  }),
});
