import type * as t from '@babel/types';
import type { Import } from '../../source/imports-of.ts';
import { isInTemplate } from '../../source/is-in-template.ts';
import { referencesTo } from '../../source/references-to.ts';
import type { Source } from '../../source/source.ts';
import type { Editor } from './editor.ts';
import { linksOf } from './links-of.ts';
import { printImports } from './print-imports.ts';
import { styleOf } from './style-of.ts';

export const isUsed = (source: Source, { local, node }: Import) =>
  referencesTo(source, local.name, node).length > 0 || isInTemplate(source, local.name);

/** Removes some specifiers, declarators or properties of patterns, and each declaration that is left with none. */
export function pruneImports(source: Source, editor: Editor, nodes: t.Node[]): void {
  for (const parent of new Set(nodes.map((node) => source.parentOf(node)!))) {
    const items = itemsOf(parent);
    const doomed = items.filter((item) => nodes.includes(item));
    const kept = items.filter((item) => !doomed.includes(item));

    if (!kept.length) {
      const statement = [parent, ...source.ancestorsOf(parent)].find(({ type }) => type.endsWith('Declaration'))!;
      if (statement === parent || itemsOf(statement).length === 1) editor.remove(statement);
    } else if (parent.type !== 'ImportDeclaration' || isInBraces(doomed, kept)) {
      editor.removeItems(items, doomed);
    } else {
      const links = linksOf(parent).filter((_, index) => kept.includes(items[index]!));
      editor.replace(parent, printImports(links, styleOf(source)).join(styleOf(source).newline));
    }
  }
}

/** Whether only named imports go, and the braces are still needed. */
const isInBraces = (doomed: t.Node[], kept: t.Node[]) =>
  [...doomed, kept.at(-1)!].every(({ type }) => type === 'ImportSpecifier');

function itemsOf(node: t.Node): t.Node[] {
  if (node.type === 'ImportDeclaration') return node.specifiers;
  return node.type === 'ObjectPattern' ? node.properties : (node as t.VariableDeclaration).declarations;
}
