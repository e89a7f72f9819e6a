import { realpathSync } from 'node:fs';
import { relative, sep } from 'node:path';
import { addonsOf } from '../../app/addons-of.ts';
import { dependenciesOf, isAddon, locatePackage, readManifest, type Manifest } from '../../app/manifest.ts';
import { isEmberData } from '../../home-of.ts';
import type { Source } from '../../source/source.ts';
import type { Project } from '../project.ts';
import { addonScripts } from './addon-scripts.ts';
import { isOfEmberData, mentionsIn, type Mention } from './mentions-in.ts';
import { packageOf } from './stand-in-modules.ts';
import { uninstalledOf } from './uninstalled-of.ts';

/** An installed package that has to do with Ember Data. */
export interface Dependent {
  name: string;
  /** Its folder as seen from the app, if it is a package of the same workspace. */
  workspace: string | undefined;
  scripts: Source[];
  mentions: Mention[];
  /** The packages of Ember Data that a package manager installs for it, as its peers and as its own. */
  peers: string[];
  dependencies: string[];
}

/** These know of Ember Data only to set it up or to stay out of its way. */
const INDIFFERENT = /^(?:ember-(?:larder|source|cli|resolver|test-helpers)|@ember\/test-helpers|@embroider\/.+)$/;

/** An addon can reach these through a record, with no import. No other library has members of such names. */
const INTERNALS = /\b(?:_internalModel|_recordData|_instanceCache|recordDataFor|(?:belongsTo|hasMany)Relationship)\b/;

const BROWSER_CODE = /^(?:app|addon|src|tests|mirage)\//;

const found = new WeakMap<Project, Dependent[]>();

/** The app's addons, nested ones too, that import Ember Data, ask for it, reach into it, or would install it. */
export function dependentsOf(project: Project): Dependent[] {
  if (!found.has(project)) found.set(project, findDependents(project));
  return found.get(project)!;
}

function findDependents(project: Project): Dependent[] {
  const root = realpathSync(project.root);

  return [...candidatesOf(project)].flatMap(([folder, manifest]) => {
    const { name = '' } = manifest;
    const path = relative(root, realpathSync(folder));
    const isInstalled = path.split(sep).includes('node_modules');
    // An in-repo addon is rewritten with the app.
    if (isEmberData(name) || INDIFFERENT.test(name) || (!isInstalled && !path.startsWith('..'))) return [];

    const { browser, build } = addonScripts(folder, manifest);
    // What has no code for the browser is a tool, whatever it asks about.
    const named = browser.length ? [...browser, ...build].flatMap(mentionsIn) : [];
    const mentions = isAddon(manifest) ? named : named.filter(({ kind }) => kind !== 'check');
    const { peers, dependencies } = requirementsOf(manifest);
    const isDeclared = mentions.length || peers.length || dependencies.length;
    const scripts = isDeclared ? browser : browser.filter(({ text }) => isAddon(manifest) && INTERNALS.test(text));
    if (!isDeclared && !scripts.length) return [];

    const workspace = isInstalled ? undefined : path.replaceAll(sep, '/');
    return [{ name, workspace, scripts, mentions, peers, dependencies }];
  });
}

function candidatesOf({ root, manifest, scripts }: Project): Map<string, Manifest> {
  const inBrowser = scripts.filter(({ path }) => BROWSER_CODE.test(path));
  const imported = new Set(inBrowser.flatMap(({ imports }) => imports.map(({ from }) => packageOf(from))));
  const candidates = addonsOf(root);

  // A plain package may be a library of models.
  for (const name of Object.keys(dependenciesOf(manifest))) {
    const folder = locatePackage(name, root);
    const plain = folder && readManifest(folder);
    if (plain && (imported.has(name) || requirementsOf(plain).peers.length)) candidates.set(folder, plain);
  }
  for (const [folder, member] of uninstalledOf(root).members) {
    if (imported.has(member.name!) || requirementsOf(member).peers.length || isAddon(member))
      candidates.set(folder, member);
  }
  return candidates;
}

function requirementsOf({ dependencies = {}, peerDependencies = {}, peerDependenciesMeta = {} }: Manifest) {
  return {
    peers: Object.keys(peerDependencies).filter((name) => isOfEmberData(name) && !peerDependenciesMeta[name]?.optional),
    dependencies: Object.keys(dependencies).filter(isOfEmberData),
  };
}
