import type * as t from '@babel/types';
import { isEmberData } from '../../home-of.ts';
import { referencesTo } from '../../source/references-to.ts';
import type { Source } from '../../source/source.ts';
import { keyOf, stringOf } from '../../source/syntax.ts';
import { listOf, removeEntries } from '../editing/remove-entries.ts';
import type { Rewrite } from '../project.ts';

const BUILD_FILE = /^(?:ember-cli-build|(?:babel|vite|eslint)\.config|\.eslintrc)\.[cm]?[jt]s$/;
const INITIALIZER = /(?:^|\/)(?:instance-)?initializers\//;

/** Removes Ember Data from the build, the linter and the order of initializers. */
export const removeSetUp: Rewrite = (source, editor) => {
  if (BUILD_FILE.test(source.path)) removeEntries(source, editor, [...usesOfPlugins(source), ...options(source)]);
  if (INITIALIZER.test(source.path)) removeEntries(source, editor, orderings(source));
};

/** `setConfig(…);` as a statement, and a preset or plugin in a list. */
function usesOfPlugins(source: Source): t.Node[] {
  return source.imports
    .filter(({ from }) => isEmberData(from))
    .flatMap(({ local, node }) => referencesTo(source, local.name, node))
    .flatMap((reference): t.Node[] => {
      let node: t.Node = reference;
      for (const parent of source.ancestorsOf(reference)) {
        if (listOf(parent)?.includes(node) && node.type === 'SpreadElement') return [node];
        if (parent.type === 'ExpressionStatement') return [parent];
        if (parent.type === 'ArrayExpression') return [node];
        if (parent.start !== node.start && parent.type !== 'SpreadElement') break;
        node = parent;
      }
      return [];
    });
}

/** `emberData: {…}` for the app, and `'@ember-data/store': {…}` for Embroider's macros. */
const options = (source: Source) =>
  source.all('ObjectProperty').filter((node) => keyOf(node) === 'emberData' || isEmberData(keyOf(node) ?? ''));

/** Ember refuses to start if an initializer is ordered against one that does not exist. */
function orderings(source: Source): t.Node[] {
  const isIt = (node: t.Node | null) => stringOf(node) === 'ember-data';
  return source
    .all('ObjectProperty')
    .filter((node) => keyOf(node) === 'after' || keyOf(node) === 'before')
    .flatMap((node) => {
      const names = node.value.type === 'ArrayExpression' ? node.value.elements : [node.value];
      return names.length && names.every(isIt) ? [node] : (names.filter(isIt) as t.Node[]);
    });
}
