// Writes `const { type } = state` as `const type = state.type`, which a minifier may then move to its one use.
import { types } from '@babel/core';

export function memberReads(program) {
  program.traverse({
    VariableDeclarator({ node }) {
      const [property, ...others] = node.id.properties ?? [];
      if (!node.init || others.length || !types.isIdentifier(property?.value)) return;
      node.id = property.value;
      node.init = types.memberExpression(
        node.init,
        property.key,
        property.computed || !types.isIdentifier(property.key),
      );
    },
  });
}
