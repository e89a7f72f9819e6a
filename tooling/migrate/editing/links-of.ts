import type * as t from '@babel/types';
import { importedNameOf } from '../../source/imports-of.ts';
import { nameOf } from '../../source/syntax.ts';
import type { Link } from './print-imports.ts';

export type Declaration = t.ImportDeclaration | t.ExportNamedDeclaration;

/** What a declaration takes from its module, in the order of its specifiers. */
export function linksOf(declaration: Declaration): Link[] {
  const from = declaration.source!.value;
  if (declaration.type === 'ImportDeclaration') {
    return declaration.specifiers.map((specifier) => ({
      from,
      name: importedNameOf(specifier),
      as: specifier.local.name,
      isType: declaration.importKind === 'type' || ('importKind' in specifier && specifier.importKind === 'type'),
    }));
  }
  return declaration.specifiers.map((specifier) => ({
    from,
    name: specifier.type === 'ExportSpecifier' ? specifier.local.name : '*',
    as: nameOf(specifier.exported)!,
    isType: declaration.exportKind === 'type' || ('exportKind' in specifier && specifier.exportKind === 'type'),
  }));
}
