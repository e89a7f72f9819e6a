import { join } from 'node:path';
import { STAND_INS } from '../../app/is-stand-in.ts';
import { dependenciesOf, locatePackage, readManifest } from '../../app/manifest.ts';
import { FRAGMENTS } from '../../home-of.ts';
import type { Project } from '../project.ts';
import { dependentsOf, type Dependent } from './dependents-of.ts';
import type { StandIn } from './stand-in-files.ts';
import { packageOf, STAND_IN_MODULES } from './stand-in-modules.ts';

/** The addons that Larder takes the place of: a version for an app that has none, and what shows that it is in use. */
const REPLACED = new Map([
  ['active-model-adapter', { version: '4.0.0', usage: /ember-larder\/\w+\/active-model/ }],
  [FRAGMENTS, { version: '6.0.10', usage: /ember-larder\/fragments/ }],
]);
const PACKAGES = Object.keys(STAND_IN_MODULES).filter((name) => !REPLACED.has(name));

export interface StandInPlan {
  /** The addons that they are for. */
  addons: Dependent[];
  standIns: StandIn[];
}

const plans = new WeakMap<Project, StandInPlan>();

/** The stand-ins that an app's addons need. Ask before the app's files are changed. */
export function standInsFor(project: Project): StandInPlan {
  if (!plans.has(project)) plans.set(project, plan(project));
  return plans.get(project)!;
}

function plan(project: Project): StandInPlan {
  const installed = dependentsOf(project).filter(({ workspace }) => !workspace);
  const users = installed.filter((addon) => needsModules(project, addon));
  const addons = installed.filter((it) => users.includes(it) || it.peers.length || it.dependencies.length);

  const required = addons.flatMap(({ peers, dependencies }) => [...peers, ...dependencies]);
  const withModules = users.length || writtenManifest(project, 'ember-data')?.keywords ? [...PACKAGES] : [];
  for (const name of withModules.length ? REPLACED.keys() : []) {
    if (required.includes(name) || usesReplaced(project, users, name)) withModules.push(name);
  }

  const standIns = [...new Set([...withModules, ...required])].map((name) => ({
    name,
    version: versionOf(project, name),
    hasModules: withModules.includes(name),
  }));
  return { addons, standIns };
}

function needsModules(project: Project, { name, mentions }: Dependent): boolean {
  if (mentions.some(({ kind }) => kind === 'import')) return true;
  // `mirageModels` does the rest of what Mirage asks of Ember Data, and adds nothing to a production build.
  if (name === 'ember-cli-mirage') return appliesSerializers(project);
  // An addon that can do without is left to that in an app that has no records yet.
  const hasRecords = project.usesEmberData || project.tree.mentioning('ember-larder/model').length > 0;
  return hasRecords && mentions.length > 0;
}

export const appliesSerializers = ({ tree }: Project) => tree.mentioning('applyEmberDataSerializers').length > 0;

function usesReplaced(project: Project, addons: Dependent[], name: string): boolean {
  const mentions = addons.flatMap((addon) => addon.mentions).filter((it) => packageOf(it.module) === name);
  const isUsed = project.dependsOn(name) || project.tree.mentioning(REPLACED.get(name)!.usage).length;
  return mentions.some(({ kind }) => kind === 'import' || isUsed);
}

const writtenManifest = ({ root }: Project, name: string) => readManifest(join(root, STAND_INS, name));

/** The version that the app had, so that each addon's range holds and it takes the path that it took before. */
function versionOf(project: Project, name: string): string {
  const ranges = dependenciesOf(project.manifest);
  const installed = (it: string) => {
    const folder = locatePackage(it, project.root);
    return folder && readManifest(folder)?.version;
  };
  // Ember Data's packages share one version.
  const names = REPLACED.has(name) || name.startsWith('@warp-drive/') ? [name] : [...PACKAGES.toReversed(), name];
  const version = names
    .flatMap((it) => [writtenManifest(project, it)?.version, installed(it), ranges[it]])
    .map((text) => /^[~^>=v\s]*(\d+\.\d+\.\d+)/.exec(text ?? '')?.[1])
    .find(Boolean);

  if (REPLACED.has(name)) return version ?? REPLACED.get(name)!.version;
  // For an Ember Data before 3.12, ember-cli-babel turns imports into reads of a global.
  const isTooOld = version && PACKAGES.includes(name) && version.localeCompare('3.12', 'en', { numeric: true }) < 0;
  return isTooOld ? '3.28.0' : (version ?? '5.8.2');
}
