import type * as t from '@babel/types';

export type NodeOf<Type extends t.Node['type']> = Extract<t.Node, { type: Type }>;
type Maybe = t.Node | null | undefined;

/** Visits every node, parents first. */
export function walk(node: t.Node, visit: (node: t.Node, parent?: t.Node) => void, parent?: t.Node): void {
  visit(node, parent);
  for (const value of Object.values(node) as unknown[]) {
    if (Array.isArray(value)) {
      for (const item of value) if (isNode(item)) walk(item, visit, node);
    } else if (isNode(value)) {
      walk(value, visit, node);
    }
  }
}

const isNode = (value: unknown): value is t.Node => typeof (value as Maybe)?.type === 'string';

export const contains = (outer: t.Node, inner: t.Node | t.Comment) =>
  outer.start! <= inner.start! && inner.end! <= outer.end!;

/** An expression without TypeScript's casts. */
export function unwrap(node: t.Node): t.Node {
  switch (node.type) {
    case 'TSAsExpression':
    case 'TSSatisfiesExpression':
    case 'TSNonNullExpression':
    case 'TSTypeAssertion':
    case 'TSInstantiationExpression':
      return unwrap(node.expression);
    default:
      return node;
  }
}

export function stringOf(node: Maybe): string | undefined {
  if (node?.type === 'StringLiteral') return node.value;
  if (node?.type === 'TemplateLiteral' && !node.expressions.length) return node.quasis[0]?.value.cooked;
  return undefined;
}

export const nameOf = (node: Maybe) => (node?.type === 'Identifier' ? node.name : stringOf(node));

/** The name of a property, a method or a class field, unless it is computed. */
export function keyOf(node: Maybe): string | undefined {
  if (!node || !('key' in node)) return undefined;
  return 'computed' in node && node.computed ? stringOf(node.key) : nameOf(node.key);
}

/** The parts of `object.name`, `object?.name`, `object['name']` or the type `object.name`. */
export function accessOf(node: Maybe): { object: t.Node; name: string | undefined } | undefined {
  if (node?.type === 'TSQualifiedName') return { object: node.left, name: node.right.name };
  if (node?.type !== 'MemberExpression' && node?.type !== 'OptionalMemberExpression') return undefined;
  return { object: unwrap(node.object), name: node.computed ? stringOf(node.property) : nameOf(node.property) };
}

/** The last name of `store`, `this.store` or `a.b.store`. */
export const lastNameOf = (node: Maybe) => (node?.type === 'Identifier' ? node.name : accessOf(node)?.name);

export const isCall = (node: Maybe) => node?.type === 'CallExpression' || node?.type === 'OptionalCallExpression';

/** The value of an object literal's property. */
export function propertyOf(object: Maybe, name: string): t.Node | undefined {
  const property = object?.type === 'ObjectExpression' ? object.properties.findLast((p) => keyOf(p) === name) : null;
  return property?.type === 'ObjectProperty' ? property.value : undefined;
}
