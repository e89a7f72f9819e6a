// Where there are two ways to write the same thing, this picks the commoner, since gzip rewards sameness.
import { types } from '@babel/core';
import { LETTERS } from './short-names.mjs';

/** `const { type } = state` becomes `const type = state.type`, which a minifier may then move to its one use. */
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

/** Joins the named imports of one module, which a bundler leaves apart. */
export function oneImportEach(program) {
  const firsts = new Map();
  for (const path of program.get('body').filter((statement) => statement.isImportDeclaration())) {
    const { source, specifiers } = path.node;
    if (specifiers.some((specifier) => types.isImportNamespaceSpecifier(specifier))) continue;
    const first = firsts.get(source.value);
    if (!first) firsts.set(source.value, path.node);
    else if (specifiers.every((specifier) => types.isImportSpecifier(specifier))) {
      first.specifiers.push(...specifiers);
      program.node.body.splice(program.node.body.indexOf(path.node), 1);
    }
  }
}

const isInert = (value) => types.isIdentifier(value) || types.isThisExpression(value) || types.isImmutable(value);

/** Puts the short keys of a literal or a pattern in one order, if no value could tell. */
export function sortedKeys(program) {
  program.traverse({
    'ObjectExpression|ObjectPattern'({ node: { properties } }) {
      const areShort = properties.every(({ key, computed }) => !computed && key?.name?.length === 1);
      const others = properties.filter(({ value }) => value && !isInert(value) && !types.isFunction(value));
      if (areShort && !others.length)
        properties.sort((a, b) => LETTERS.indexOf(a.key.name) - LETTERS.indexOf(b.key.name));
    },
  });
}

/** `a === b.c` becomes `b.c === a`, if `a` is the same whenever it is read. */
export function constantsLast(program) {
  program.traverse({
    BinaryExpression({ node, scope }) {
      const { left, right, operator } = node;
      const isConstant =
        types.isThisExpression(left) ||
        (types.isUnaryExpression(left) && types.isLiteral(left.argument)) ||
        scope.getBinding(left.name)?.constant;
      if (/^[!=]==$/.test(operator) && isConstant && !types.isLiteral(right) && !types.isIdentifier(right))
        Object.assign(node, { left: right, right: left });
    },
  });
}
