import { findProblems } from '../../check/find-problems.ts';
import { OutsideNames } from '../../check/outside-names.ts';
import { isError } from '../../check/problem.ts';
import { ownInflections } from '../../own-inflections.ts';
import type { Project } from '../project.ts';
import { changedMeanings } from './changed-meanings.ts';
import { dependencies } from './dependencies.ts';
import { findingAt, type Audit, type Finding } from './finding.ts';
import { leftovers } from './leftovers.ts';
import { unsupportedApi } from './unsupported-api.ts';

/** Ember Data lets some wrong declarations pass, which would stop the first build with Larder. */
const wrongModels: Audit = ({ tree, config, root }) =>
  findProblems(tree, config.podFolder, new OutsideNames(root))
    .problems.filter(isError)
    .map(({ path, line, column, message }) => ({ path, line, column, message }));

const unreadInflections: Audit = ({ tree }) =>
  ownInflections(tree, 'plural').unread.map(({ source, node }) =>
    findingAt(source, node, 'This inflection rule could not be read. Remove any pinned plural that contradicts it.'),
  );

/** All that is left to do by hand, in the order of files and lines, each once. */
export function audit(project: Project): Finding[] {
  const audits: Audit[] = [leftovers, unsupportedApi, changedMeanings, dependencies, wrongModels, unreadInflections];
  const findings = audits.flatMap((run) => [...run(project)]);
  return [...new Map(findings.map((it) => [[it.path, it.line, it.message].join(), it])).values()].sort(
    (a, b) => a.path.localeCompare(b.path) || a.line - b.line,
  );
}
