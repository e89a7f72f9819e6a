// Where a value is only ever tested, it need not be a boolean, and `false` is as good as no argument.
import { types } from '@babel/core';

/** These test what their callback returns. */
const TESTS_RESULT = /^(every|filter|find|findIndex|findLast|findLastIndex|some)$/;

/** The arrow that a call is of, if that is a constant of the module. */
function calleeOf(call) {
  const binding = call.isCallExpression() && call.scope.getBinding(call.node.callee.name);
  const value = binding?.constant && binding.path.isVariableDeclarator() && binding.path.get('init');
  return value && value.isArrowFunctionExpression() ? value : undefined;
}

/** `seen` holds the variables that are being asked about, which do not count as tested. */
function isAlwaysTested(identifier, seen, isTestedAt = isTested) {
  const binding = identifier?.isIdentifier() && identifier.scope.getBinding(identifier.node.name);
  if (!binding || !binding.constant || seen.includes(binding)) return false;
  return binding.referencePaths.every((use) => isTestedAt(use, [...seen, binding]));
}

function isResultTested(callback, seen) {
  const { node, parent, parentPath, listKey } = callback;
  if (node.async || node.generator || !callback.isArrowFunctionExpression()) return false;
  if (listKey === 'arguments') return TESTS_RESULT.test(parent.callee.property?.name);
  const isTestedCall = (use, seen) => use.key === 'callee' && isTested(use.parentPath, seen);
  return parentPath.isVariableDeclarator() && isAlwaysTested(parentPath.get('id'), seen, isTestedCall);
}

function isTested(path, seen = []) {
  const { key, listKey, container, parentPath } = path;
  if (key === 'test') return !parentPath.isSwitchCase();
  if (parentPath.isUnaryExpression({ operator: '!' })) return true;
  if (parentPath.isLogicalExpression()) return parentPath.node.operator !== '??' && isTested(parentPath, seen);
  if (parentPath.isConditionalExpression()) return isTested(parentPath, seen);
  if (parentPath.isVariableDeclarator()) return isAlwaysTested(parentPath.get('id'), seen);
  if (key === 'body' || parentPath.isReturnStatement()) return isResultTested(path.getFunctionParent(), seen);
  const isPlainArgument = listKey === 'arguments' && !container.some((other) => types.isSpreadElement(other));
  return isPlainArgument && isAlwaysTested(calleeOf(parentPath)?.get('params')[key], seen);
}

const isNot = (node) => types.isUnaryExpression(node, { operator: '!' });

export function testedValues(program) {
  program.scope.crawl();
  const found = [];
  program.traverse({ UnaryExpression: (path) => void (isNot(path.node) && isTested(path) && found.push(path)) });
  for (const path of found.reverse()) {
    const { node, key, listKey, container } = path;
    const isLastFalse = node.argument.value === 1 && listKey === 'arguments' && key === container.length - 1;
    if (isLastFalse) path.remove();
    else if (isNot(node.argument)) path.replaceWith(node.argument.argument);
  }
}
