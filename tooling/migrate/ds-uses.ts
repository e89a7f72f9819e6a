import type * as t from '@babel/types';
import { referencesTo } from '../source/references-to.ts';
import type { Source } from '../source/source.ts';
import { accessOf, keyOf } from '../source/syntax.ts';

export interface NamespaceUse {
  /** `DS.name`, the property in `const { name } = DS`, or else `DS` itself. */
  node: t.Node;
  name?: string;
}

/** Each use of the `DS` namespace, imported or global. */
export function dsUses(source: Source): NamespaceUse[] {
  const imported = source.imports.find(({ from, name }) => from === 'ember-data' && /^(?:default|DS|\*)$/.test(name));
  if (!imported && !source.text.includes('DS')) return [];

  return referencesTo(source, imported?.local.name ?? 'DS', imported?.node).flatMap((node): NamespaceUse[] => {
    const parent = source.parentOf(node)!;
    const access = accessOf(parent);
    if (access?.object === node) return [{ node: parent, name: access.name }];
    if (parent.type !== 'VariableDeclarator' || parent.id.type !== 'ObjectPattern') return [{ node }];
    return parent.id.properties.map((property) => ({ node: property, name: keyOf(property) }));
  });
}
