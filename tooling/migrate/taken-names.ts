import type * as t from '@babel/types';
import { referencesTo } from '../source/references-to.ts';
import type { Source } from '../source/source.ts';
import { accessOf, keyOf, nameOf } from '../source/syntax.ts';

/** The exports that a file is seen to take from a whole module: from `import * as`, `import()` or `require`. */
export function namesTakenFrom(source: Source, module: t.Node): string[] {
  if (module.type === 'TSImportType') return [nameOf(module.qualifier)].filter((name) => name !== undefined);
  if (module.type === 'ImportNamespaceSpecifier') return namesBoundTo(source, module.local);

  const parent = source.parentOf(module);
  if (parent?.type === 'AwaitExpression') return namesTakenFrom(source, parent);
  if (parent?.type === 'VariableDeclarator') return namesBoundTo(source, parent.id);

  const { object, name } = accessOf(parent) ?? {};
  if (object !== module || name === undefined) return [];
  if (name !== 'then') return [name];

  const call = source.parentOf(parent!);
  const callback = call?.type === 'CallExpression' ? call.arguments[0] : undefined;
  const parameter = callback && 'params' in callback ? callback.params[0] : undefined;
  return parameter ? namesBoundTo(source, parameter) : [];
}

function namesBoundTo(source: Source, target: t.Node): string[] {
  if (target.type === 'ObjectPattern') return target.properties.flatMap((property) => keyOf(property) ?? []);
  if (target.type !== 'Identifier') return [];
  return referencesTo(source, target.name, target).flatMap((use) => namesTakenFrom(source, use));
}
