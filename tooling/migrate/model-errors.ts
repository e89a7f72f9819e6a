import { findProblems } from '../check/find-problems.ts';
import { excuse } from '../check/known-mistakes.ts';
import { OutsideNames } from '../check/outside-names.ts';
import { isError, type Problem } from '../check/problem.ts';
import { withAddonModels } from '../check/with-addon-models.ts';
import { SourceTree } from '../source/source-tree.ts';
import type { Project } from './project.ts';

/**
 * What the model check finds wrong in the app as it is to be, and in the addons that are the user's own. It is shown the
 * files that `larder check` reads, and then those that a build reads, since any other could make it doubt a mistake.
 */
export function modelErrors({ root, sources, config: { importRoots, podFolder } }: Project): Problem[] {
  const own = [...sources].filter(([path]) => /^(?:app|addon)\//.test(path));
  const app = new SourceTree(new Map(own.map(([path, source]) => [path, () => source])), importRoots);
  const outside = new OutsideNames(root);

  const errors = [app, withAddonModels(root, app, podFolder, sources)]
    .flatMap((tree) => findProblems(tree, podFolder, outside).problems)
    .filter((problem) => isError(excuse(problem, {})));
  return [...new Map(errors.map((error) => [[error.path, error.line, error.column].join(), error])).values()];
}
