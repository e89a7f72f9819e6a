// Gives internal properties short names as the compiler writes JavaScript.
import ts from 'typescript';
import { isInEveryApp } from './types.mjs';

/** The commonest letters of minified code come first, since they compress best. */
const LETTERS = [...'tesrnoicahldupmfygbvwkxjqzSAEORTCIMPDNLFBUWKVHGJQXYZ'];
const NAMES = [...LETTERS, ...LETTERS.flatMap((first) => LETTERS.map((second) => first + second))];

/**
 * Sets the `short` name of each property that need not keep its own. The more often the core uses one, the earlier it
 * chooses. Two share a name only if they can never meet on one object.
 */
export function chooseShortNames({ all, neighbourhoods }) {
  const kept = new Set(all.filter(({ keptFor }) => keptFor).map(({ name }) => name));
  const internal = all.filter(({ keptFor }) => !keptFor);
  const counts = new Map(
    internal.map((property) => [property, property.uses.filter(({ node }) => isInEveryApp(node)).length]),
  );
  const taken = neighbourhoods.map(() => new Set());

  for (const property of internal.sort((a, b) => counts.get(b) - counts.get(a))) {
    const near = taken.filter((_, index) => neighbourhoods[index].has(property));
    property.short = NAMES.find((name) => !kept.has(name) && !near.some((names) => names.has(name)));
    for (const names of near) names.add(property.short);
  }
}

const isAssignedIn = ({ members }, { name }) =>
  members
    .find((member) => ts.isConstructorDeclaration(member) && member.body)
    ?.body.statements.some(
      ({ expression }) =>
        expression?.operatorToken?.kind === ts.SyntaxKind.EqualsToken &&
        expression.left.getText() === `this.${name.text}`,
    );

/** Whether a field's declaration adds nothing to the constructor's assignment. */
const isRedundant = (field, { declarations }) =>
  !declarations.some(ts.isAccessor) &&
  (ts.isParameter(field) || (!field.initializer && isAssignedIn(field.parent, field)));

/** It runs after the compiler's own transforms, which make fields of a constructor's parameter properties. */
export function shortening({ all }) {
  const byNode = new Map(
    all.flatMap((property) => (property.short ? property.uses.map(({ node }) => [node, property]) : [])),
  );
  const propertyAt = (name) => name && byNode.get(ts.getOriginalNode(name));

  return (context) => {
    const { factory } = context;

    return function visit(given) {
      const node = ts.visitEachChild(given, visit, context);
      const name = node.propertyName ?? node.name;
      const property = !ts.isParameter(node) && propertyAt(name);
      if (!property) return node;
      if (ts.isPropertyDeclaration(node) && isRedundant(ts.getOriginalNode(name).parent, property)) return undefined;

      const short = ts.setSourceMapRange(factory.createIdentifier(property.short), name);
      if (ts.isBindingElement(node))
        return factory.updateBindingElement(node, undefined, short, node.name, node.initializer);
      if (ts.isShorthandPropertyAssignment(node)) return factory.createPropertyAssignment(short, name);
      if (ts.isPropertyAccessChain(node))
        return factory.updatePropertyAccessChain(node, node.expression, node.questionDotToken, short);
      if (ts.isPropertyAccessExpression(node))
        return factory.updatePropertyAccessExpression(node, node.expression, short);
      return ts.visitEachChild(node, (child) => (child === name ? short : child), context);
    };
  };
}
