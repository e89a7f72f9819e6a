import type * as t from '@babel/types';
import { counterpartOf, homeOf, isEmberData, valueHomeOf } from '../../home-of.ts';
import { specifierOf } from '../../source/imports-of.ts';
import { isInTemplate } from '../../source/is-in-template.ts';
import { referencesTo } from '../../source/references-to.ts';
import type { Source } from '../../source/source.ts';
import { contains, stringOf } from '../../source/syntax.ts';
import { isNamespacePackage } from '../ds-uses.ts';
import type { Editor } from '../editing/editor.ts';
import { linksOf, type Declaration } from '../editing/links-of.ts';
import { printImports, type Link } from '../editing/print-imports.ts';
import { indentAt, styleOf } from '../editing/style-of.ts';
import { isTypeUse } from '../is-type-use.ts';
import type { Rewrite } from '../project.ts';
import { namesTakenFrom } from '../taken-names.ts';

/** Points every import, re-export, `import()` and `require` of Ember Data or an inflector at its new home. */
export const moveImports: Rewrite = (source, editor) => {
  for (const node of source.nodes) {
    const specifier = specifierOf(node);
    const from = stringOf(specifier);
    if (!specifier || !from || !(isEmberData(from) || /^ember-inflector(?:\/|$)/.test(from))) continue;

    if (node.type === 'ImportDeclaration' && !node.specifiers.length) {
      // It only set Ember Data up.
      if (isEmberData(from)) editor.remove(node);
    } else if (node.type === 'ImportDeclaration' || node.type === 'ExportNamedDeclaration') {
      moveDeclaration(source, editor, node);
    } else {
      const to = moveWhole(source, node, from);
      if (to) editor.replaceString(specifier, to);
    }
  }
};

/** The module that can stand in for a whole one: it must have all that the file takes, under the same names. */
function moveWhole(source: Source, module: t.Node, from: string): string | undefined {
  const names = namesTakenFrom(source, module);
  const homes = names.map((name) => homeOf({ from, name }));
  const to = homes[0]?.from ?? counterpartOf(from);
  // WarpDrive exports these classes by name, and `export *` passes no default on.
  if (!names.length && /^@warp-drive\/legacy\/\w+\/(?:rest|json|json-api)$/.test(from)) return undefined;
  return homes.every((home, index) => home?.from === to && home?.name === names[index]) ? to : undefined;
}

function moveDeclaration(source: Source, editor: Editor, declaration: Declaration): void {
  const links = linksOf(declaration);
  const moved = links.map((link, index) => move(source, link, declaration.specifiers[index]!));
  if (moved.every((link, index) => link === links[index])) return;

  const { from } = moved[0]!;
  if (moved.every((link, index) => link.from === from && link.name === links[index]!.name)) {
    return editor.replaceString(declaration.source!, from);
  }

  const style = styleOf(source);
  const comments = source.comments.filter((comment) => contains(declaration, comment));
  const lines = [
    ...comments.map((comment) => source.textOf(comment)),
    ...printImports(moved, style, declaration.type === 'ImportDeclaration' ? 'import' : 'export'),
  ];
  editor.replace(declaration, lines.join(style.newline + indentAt(source, declaration.start!)));
}

function move(source: Source, link: Link, specifier: t.Node): Link {
  if (link.name === '*') {
    // `import * as DS` is replaced use by use.
    const from = !isNamespacePackage(link.from) && moveWhole(source, specifier, link.from);
    return from ? { ...link, from } : link;
  }
  const isValue =
    !source.path.endsWith('ts') ||
    isInTemplate(source, link.as) ||
    referencesTo(source, link.as, specifier).some((use) => !isTypeUse(source, use));
  const home = isValue && !link.isType ? valueHomeOf(link) : homeOf(link);
  return home ? { ...link, from: home.from, name: home.name, isType: link.isType || home.isType } : link;
}
