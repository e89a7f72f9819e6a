// Gives internal properties short names as the compiler writes JavaScript.
import ts from 'typescript';

/** The commonest letters of minified code come first, since they compress best. */
const LETTERS = [...'tersinoaclduhpfmygbvwkxjqzSAEORTCIMPDNLFBUWKVHGJQXYZ'];

const isInEveryApp = (node) => /addon\/(core|ember)\//.test(node.getSourceFile().fileName);

/** The more often the core uses a property, the shorter its name. */
export function shortNamesFor({ internal, kept }) {
  const pairs = LETTERS.flatMap((first) => LETTERS.map((second) => first + second));
  const free = [...LETTERS, ...pairs].filter((name) => !kept.has(name));
  const counts = [...internal].map(([name, uses]) => [name, uses.filter(isInEveryApp).length]);
  return new Map(counts.sort(([, a], [, b]) => b - a).map(([name], index) => [name, free[index]]));
}

/** It runs after the compiler's own transforms, which make fields of a constructor's parameter properties. */
export const shortening = (shortNames) => (context) => {
  const { factory } = context;

  const shortFor = (name) =>
    ts.isIdentifier(name) &&
    shortNames.has(name.text) &&
    ts.setSourceMapRange(factory.createIdentifier(shortNames.get(name.text)), name);

  return function visit(given) {
    const node = ts.visitEachChild(given, visit, context);
    if (ts.isBindingElement(node) && ts.getOriginalNode(given).parent.kind === ts.SyntaxKind.ObjectBindingPattern) {
      const short = !node.dotDotDotToken && shortFor(node.propertyName ?? node.name);
      return short ? factory.updateBindingElement(node, undefined, short, node.name, node.initializer) : node;
    }
    const namesProperty =
      ts.isPropertyAccessExpression(node) || ts.isClassElement(node) || ts.isObjectLiteralElement(node);
    const short = namesProperty && node.name && shortFor(node.name);
    if (!short) return node;
    if (ts.isShorthandPropertyAssignment(node)) return factory.createPropertyAssignment(short, node.name);
    if (ts.isPropertyAccessChain(node))
      return factory.updatePropertyAccessChain(node, node.expression, node.questionDotToken, short);
    if (ts.isPropertyAccessExpression(node))
      return factory.updatePropertyAccessExpression(node, node.expression, short);
    return ts.visitEachChild(node, (child) => (child === node.name ? short : child), context);
  };
};
