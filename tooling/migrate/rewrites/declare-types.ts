import { isEmberData } from '../../home-of.ts';
import { referencesTo } from '../../source/references-to.ts';
import type { Source } from '../../source/source.ts';
import { addImports } from '../editing/add-imports.ts';
import { pruneImports } from '../editing/prune-imports.ts';
import { styleOf } from '../editing/style-of.ts';
import type { Project } from '../project.ts';

const HASH = 'Record<string, unknown>';

/** Types that Larder has no name for, since they are plain. */
const PLAIN_TYPES = new Map([
  ['AdapterPayload', `${HASH} | unknown[]`],
  ['LegacyResourceQuery', HASH],
  ['QueryOptions', HASH],
  ['QueryState', HASH],
]);

/** Declares such a type in the file that imported it. One that is given type arguments is left, to be listed. */
export function declareTypes(project: Project, path: string): void {
  const plain = plainImportsOf(project.sources.get(path)!);
  if (!plain.length) return;

  project.edit(path, (source, editor) =>
    pruneImports(
      source,
      editor,
      plain.map(({ node }) => node),
    ),
  );
  project.edit(path, (source, editor) => {
    const { semicolon } = styleOf(source);
    const declarations = plain.map(({ name, local }) => `type ${local.name} = ${PLAIN_TYPES.get(name)}${semicolon}`);
    addImports(source, editor, declarations);
  });
}

const plainImportsOf = (source: Source) =>
  source.imports.filter(({ from, name, local, node }) => {
    if (!isEmberData(from) || !PLAIN_TYPES.has(name)) return false;
    return referencesTo(source, local.name, node).every((use) => {
      const parent = source.parentOf(use)!;
      return parent.type === 'TSTypeReference' && !parent.typeParameters;
    });
  });
