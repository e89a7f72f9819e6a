import { join } from 'node:path';
import { standInsFor } from './addons/stand-ins-for.ts';
import type { Finding } from './audits/finding.ts';
import { audit } from './audits/index.ts';
import { lineBefore } from './line-before.ts';
import { Project } from './project.ts';
import { addArrayHelpers } from './rewrites/add-array-helpers.ts';
import { addBelongsToProxies } from './rewrites/add-belongs-to-proxies.ts';
import { addFragments, dropFragmentTransforms } from './rewrites/add-fragments.ts';
import { addLateFinders } from './rewrites/add-late-finders.ts';
import { addPromiseProxies } from './rewrites/add-promise-proxies.ts';
import { addRequest } from './rewrites/add-request.ts';
import { addStandIns } from './rewrites/add-stand-ins.ts';
import { declareTypes } from './rewrites/declare-types.ts';
import { injectStore } from './rewrites/inject-store.ts';
import { keepAjaxUnawaited } from './rewrites/keep-ajax-unawaited.ts';
import { keepKnownMistakes } from './rewrites/keep-known-mistakes.ts';
import { keepMirageModels } from './rewrites/keep-mirage-models.ts';
import { keepOwnStore } from './rewrites/keep-own-store.ts';
import { moveImports } from './rewrites/move-imports.ts';
import { moveTypes } from './rewrites/move-types.ts';
import { pinInflections } from './rewrites/pin-inflections.ts';
import { removeLintExceptions } from './rewrites/remove-lint-exceptions.ts';
import { removeSetUp } from './rewrites/remove-set-up.ts';
import { replaceNamespace } from './rewrites/replace-namespace.ts';
import { unwireStore } from './rewrites/unwire-store.ts';
import { updateManifest } from './rewrites/update-manifest.ts';
import { writeFiles } from './write-files.ts';

const SCRIPT_REWRITES = [removeSetUp, unwireStore, moveTypes, moveImports, replaceNamespace, removeLintExceptions];

export interface Change {
  path: string;
  /** `undefined` for a new file. */
  before: string | undefined;
  after: string;
}

export interface Migration {
  changes: Change[];
  notes: string[];
  /** Their lines are those of the files on disk: the new ones if they were written, else the old. */
  findings: Finding[];
}

/** Moves the app at `root` from Ember Data to Larder or, without `write`, tells what that would change. */
export function migrate(root: string, { write = false } = {}): Migration {
  const project = new Project(root);
  rewrite(project);

  const changes = [...project.sources]
    .map(([path, { text }]) => ({ path, before: project.originals.get(path)?.text, after: text }))
    .filter(({ before, after }) => before !== after);
  const findings = audit(project).map((finding) => {
    const change = write ? undefined : changes.find(({ path }) => path === finding.path);
    return change?.before ? { ...finding, line: lineBefore(change.before, change.after, finding.line) } : finding;
  });

  if (write) {
    // package.json goes last: while it names Ember Data, a run that was cut short can be repeated.
    const ordered = changes.toSorted((a, b) => Number(a.path === 'package.json') - Number(b.path === 'package.json'));
    const encode = ({ path, after }: Change) => project.originals.get(path)?.encode(after) ?? Buffer.from(after);
    writeFiles(ordered.map((change) => [join(root, change.path), encode(change)]));
  }
  return { changes, notes: project.notes, findings };
}

function rewrite(project: Project): void {
  const { usesEmberData } = project;
  const hasStandIns = standInsFor(project).standIns.some(({ hasModules }) => hasModules);

  dropFragmentTransforms(project);
  for (const { path } of project.scripts) {
    for (const step of SCRIPT_REWRITES) project.edit(path, step);
    declareTypes(project, path);
  }
  // These keep up what Ember Data did. They are not for code that was written for Larder.
  if (usesEmberData) {
    if (project.isOlder('ember-data', '4') || !project.dependsOn('ember-data')) injectStore(project);
    addArrayHelpers(project);
    addFragments(project);
    addRequest(project);
    if (project.hasEmberDataBefore('5')) addPromiseProxies(project);
    else keepAjaxUnawaited(project);
    if (project.hasEmberDataBefore('4.7')) addBelongsToProxies(project);
    if (!project.hasEmberDataBefore('4.12')) addLateFinders(project);
    keepKnownMistakes(project);
    pinInflections(project);
    if (!hasStandIns) keepMirageModels(project);
  }
  keepOwnStore(project);
  updateManifest(project);
  addStandIns(project);
}
