import { isStandIn } from '../../app/is-stand-in.ts';
import { isEmberData } from '../../home-of.ts';
import { keyOf, stringOf } from '../../source/syntax.ts';
import { dependentsOf, type Dependent } from '../addons/dependents-of.ts';
import { obstaclesIn } from '../addons/obstacles-in.ts';
import { overridesOf } from '../addons/overrides-of.ts';
import { appliesSerializers, standInsFor } from '../addons/stand-ins-for.ts';
import { uninstalledOf } from '../addons/uninstalled-of.ts';
import type { Project } from '../project.ts';
import { fatal, findingAt, type Finding } from './finding.ts';

/** What to use in place of an addon that cannot work. */
const ADVICE: Record<string, string> = {
  'ember-data-change-tracker': 'Use hasChanges, rollback() and @attr({ deep: true }).',
  'ember-data-relationship-tracker': 'Use changedRelationships() and rollback().',
  'ember-django-adapter': 'Use ember-larder/adapter/django and ember-larder/serializer/django.',
};
const GENERAL = 'Replace it, or copy what you use of it into the app and run this command again.';

const MAY_BE_FOR_EMBER_DATA =
  /(?:^|\/)ember-(?:data-|(?:api-actions|changeset|cp-validations|django-adapter|local-storage)$)/;

/** The packages that stand in the way, and the code that uses their Ember Data features. */
export function* dependencies(project: Project): Iterable<Finding> {
  const manifest = project.sources.get('package.json')!;
  const at = (name: string, message: string) =>
    findingAt(
      manifest,
      manifest.nodes.find((node) => keyOf(node) === name),
      message,
    );

  if (project.isOlder('ember-source', '3.28')) {
    yield fatal(at('ember-source', 'Larder needs Ember 3.28 or later. Raise it.'));
  }

  for (const addon of dependentsOf(project)) {
    for (const { message, isFatal } of problemsOf(project, addon)) yield { ...at(addon.name, message), isFatal };
  }

  for (const name of uninstalledOf(project.root).missing) {
    if (!mayNeedEmberData(project, name)) continue;
    yield at(name, `${name} is not installed, so its code was not read. Install, then run this command again.`);
  }

  // An override of a package that is gone, or a patch for it, can stop the install.
  for (const node of manifest.all('ObjectProperty')) {
    const name = keyOf(node)
      ?.replace(/^\*\*\//, '')
      .replace(/(?<=.)@.*/, '');
    const section = keyOf(manifest.ancestorsOf(node)[1]) ?? '';
    const range = stringOf(node.value);
    if (!name || !isEmberData(name) || !/^(?:overrides|resolutions|patchedDependencies)$/.test(section)) continue;
    if (isStandIn(range) || (range === `$${name}` && standInsFor(project).standIns.length)) continue;
    yield findingAt(manifest, node, `"${section}" still names ${name}. Remove that, once no addon needs it.`);
  }
}

/** A guess, for a package whose code cannot be read. */
function mayNeedEmberData(project: Project, name: string): boolean {
  if (name === 'ember-cli-mirage') return appliesSerializers(project);
  return !isEmberData(name) && !name.startsWith('@types/') && MAY_BE_FOR_EMBER_DATA.test(name);
}

function* problemsOf(project: Project, addon: Dependent): Iterable<Pick<Finding, 'message' | 'isFatal'>> {
  const { name, workspace, mentions, peers, dependencies } = addon;
  if (workspace && mentions.length + peers.length + dependencies.length) {
    const message = `${name} is in your workspace and uses Ember Data. Run this command in ${workspace} too.`;
    yield { message, isFatal: mentions.some(({ kind }) => kind === 'import') };
    return;
  }

  const obstacles = obstaclesIn(addon).sort((a, b) => Number(b.isImport) - Number(a.isImport));
  if (obstacles.length) {
    const shown = obstacles.slice(0, 3).map(({ what, where }) => `${what} (${where})`);
    const list = shown.join(', ') + (obstacles.length > 3 ? ` and ${obstacles.length - 3} more` : '');
    const isFatal = obstacles[0]!.isImport;
    const verdict = isFatal ? 'cannot work' : 'will fail wherever it reaches this';
    const advice = workspace ? `Run this command in ${workspace} to see what to do.` : (ADVICE[name] ?? GENERAL);
    yield { message: `${name} ${verdict}: it needs ${list}, which only Ember Data has. ${advice}`, isFatal };
  }

  const { path, isInApp } = overridesOf(project.root);
  if (dependencies.length && !isInApp && standInsFor(project).addons.includes(addon)) {
    const remedy = `In "${path.join('.')}" of the workspace's root, point that to this app's stand-in.`;
    yield { message: `${name} installs its own ${dependencies.join(' and ')}. ${remedy}`, isFatal: true };
  }
}
