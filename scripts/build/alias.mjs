// Gives a variable to each built-in that a module uses often, since a minifier can shorten only that.
import { template, types } from '@babel/core';

const FUNCTIONS = [
  'Array.isArray',
  'Object.assign',
  'Object.defineProperty',
  'Object.entries',
  'Object.fromEntries',
  'Object.keys',
  'Object.getOwnPropertyDescriptors',
  'Map',
  'Set',
];

function replaceAll(program, isMatch, name) {
  program.traverse({ Expression: (path) => void (isMatch(path) && path.replaceWith(types.identifier(name))) });
}

export function aliasBuiltIns(program) {
  for (const builtIn of FUNCTIONS) {
    const name = `$${builtIn.replace('.', '$')}`;
    replaceAll(program, (path) => path.isReferencedIdentifier({ name: builtIn }) || path.matchesPattern(builtIn), name);
    program.unshiftContainer('body', template.statement.ast(`const ${name} = ${builtIn};`));
  }
  for (const [digit, value] of [true, false].entries()) {
    const isValue = (path) => path.isUnaryExpression({ operator: '!' }) && path.node.argument.value === digit;
    replaceAll(program, isValue, `$${value}`);
    program.unshiftContainer('body', template.statement.ast(`const $${value} = ${value};`));
  }
  replaceAll(program, (path) => path.isNullLiteral(), '$null');
  program.unshiftContainer('body', template.statement.ast('const $null = null;'));
  const isUndefined = (path) => path.isUnaryExpression({ operator: 'void' }) && path.get('argument').isLiteral();
  replaceAll(program, isUndefined, '$undefined');
  program.unshiftContainer('body', template.statement.ast('let $undefined;'));
}
