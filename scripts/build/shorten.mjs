// Gives internal properties short names as the compiler writes JavaScript.
import ts from 'typescript';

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
