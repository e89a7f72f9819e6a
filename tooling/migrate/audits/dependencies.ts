import { dependenciesOf, locatePackage, readManifest, type Manifest } from '../../app/manifest.ts';
import { isEmberData } from '../../home-of.ts';
import { keyOf } from '../../source/syntax.ts';
import type { Project } from '../project.ts';
import { findingAt, type Finding } from './finding.ts';

const FRAGMENTS = 'Larder has no fragments: use @attr({ deep: true }), with a transform if the value needs a class.';
const SERIALIZER_DISCOVERY =
  "applyEmberDataSerializers does nothing without Ember Data. Repeat any primaryKey and attrs in Mirage's serializers.";
const ACTIONS = 'Use store.invoke, or the adapter\'s "path".';

/** Addons that are built on Ember Data, whether or not their package.json says so. */
const ADVICE: Record<string, string> = {
  'ember-data-model-fragments': FRAGMENTS,
  'ember-data-change-tracker': 'Use hasChanges, rollback() and @attr({ deep: true }).',
  'ember-data-relationship-tracker': 'Use changedRelationships() and rollback().',
  'ember-data-url-templates': 'Use the adapter\'s "path".',
  'ember-data-factory-guy': 'Use setupLarder from ember-larder/test-support, or Mirage.',
  'ember-django-adapter': 'Use ember-larder/adapter/django and ember-larder/serializer/django.',
  'ember-api-actions': ACTIONS,
  'ember-cp-validations': 'It works without, but no longer skips deleted records or looks into a hasMany.',
};
const GENERAL = 'Replace it, or copy what you use of it into the app and run this command again.';

/** The packages that stand in the way, and the code that uses their Ember Data features. */
export function* dependencies(project: Project): Iterable<Finding> {
  const manifest = project.sources.get('package.json')!;
  const at = (name: string, message: string) =>
    findingAt(
      manifest,
      manifest.nodes.find((node) => keyOf(node) === name),
      message,
    );

  if (project.isOlder('ember-source', '3.28')) yield at('ember-source', 'Larder needs Ember 3.28 or later. Raise it.');

  for (const name of Object.keys(dependenciesOf(project.manifest))) {
    if (isEmberData(name) || name.startsWith('@types/')) continue;
    const folder = locatePackage(name, project.root);
    const isKnown = Object.hasOwn(ADVICE, name) || /(?:^|\/)ember-data-/.test(name);
    if (isKnown || (folder && needsEmberData(readManifest(folder)))) {
      yield at(name, `${name} is made for Ember Data. ${ADVICE[name] ?? GENERAL}`);
    }
  }

  // An override of a package that is gone, or a patch for it, can stop the install.
  for (const node of manifest.all('ObjectProperty')) {
    const name = keyOf(node)
      ?.replace(/^\*\*\//, '')
      .replace(/(?<=.)@.*/, '');
    const section = keyOf(manifest.ancestorsOf(node)[1]) ?? '';
    if (name && isEmberData(name) && /^(?:overrides|resolutions|patchedDependencies)$/.test(section)) {
      yield findingAt(manifest, node, `"${section}" still names ${name}. Remove that, once no addon needs it.`);
    }
  }

  for (const source of project.scripts) {
    const fragments = source.imports.find(({ from }) => from.startsWith('ember-data-model-fragments'));
    if (fragments) yield findingAt(source, fragments.node, FRAGMENTS);

    const discovery = source.imports.find(({ name }) => name === 'applyEmberDataSerializers');
    if (discovery) yield findingAt(source, discovery.node, SERIALIZER_DISCOVERY);
  }
}

function needsEmberData({ dependencies, peerDependencies, peerDependenciesMeta }: Manifest = {}): boolean {
  const needed = Object.keys({ ...dependencies, ...peerDependencies });
  // @ember-data/rfc395-data is a table of import paths that Babel and ESLint plugins read.
  return needed.some(
    (name) => isEmberData(name) && !name.includes('rfc395') && !peerDependenciesMeta?.[name]?.optional,
  );
}
