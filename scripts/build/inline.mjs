// Writes a module's constants and one-expression functions where they are used, if a name would cost more.
import { types } from '@babel/core';

/** A function with several uses is written out at each, if its further copies hold no more expressions than this. */
const MAX_COPIED = 24;

function descendantsOf(path, type) {
  const found = [];
  path.traverse({ [type]: (inner) => void found.push(inner) });
  return found;
}

/** A pattern that keeps its place between calls must stay one object. */
function isPlainValue(value, use) {
  if (!value.isRegExpLiteral()) return value.isNumericLiteral() || value.isStringLiteral();
  return !/[gy]/.test(value.node.flags) || /^(replace|match|matchAll)$/.test(use.parent.callee?.property?.name);
}

/** Whether an argument is the same whenever, and however often, it is evaluated. */
const isFixed = (argument) =>
  argument.isThisExpression() ||
  argument.isNumericLiteral() ||
  argument.isStringLiteral() ||
  (argument.isUnaryExpression({ operator: '!' }) && argument.get('argument').isNumericLiteral()) ||
  (argument.isIdentifier() && !!argument.scope.getBinding(argument.node.name)?.constant);

/** Whether nothing in `body` could have an effect before this is evaluated, which it always is. */
function isEvaluatedFirst(path, body) {
  if (path === body) return true;
  const { key, parent } = path;
  const isStart = /^(object|left|test|argument|callee)$/.test(key) && !types.isAssignmentExpression(parent);
  const isFirstArgument =
    path.listKey === 'arguments' && key === 0 && types.isIdentifier(parent.callee) && !parent.optional;
  return (isStart || isFirstArgument) && isEvaluatedFirst(path.parentPath, body);
}

/** Whether each name in the function would mean the same at the call, and each argument the same in the function. */
function keepsMeaning(callee, call) {
  const givenNames = new Set(call.node.arguments.map(({ name }) => name));
  return descendantsOf(callee, 'ReferencedIdentifier').every((inner) => {
    const { name } = inner.node;
    const binding = inner.scope.getBinding(name);
    if (!binding?.path.isDescendant(callee)) return call.scope.getBinding(name) === binding;
    if (binding.scope !== callee.scope) return true;
    for (let { scope } = inner; scope !== callee.scope; scope = scope.parent) {
      const hasOwnThis = scope.path.isFunction() && !scope.path.isArrowFunctionExpression();
      if (hasOwnThis || Object.keys(scope.bindings).some((own) => givenNames.has(own))) return false;
    }
    return true;
  });
}

const parametersOf = (callee) => callee.node.params.map(({ name }) => name && callee.scope.getBinding(name));

function canInlineCall(callee, use) {
  const call = use.parentPath;
  if (use.key !== 'callee' || !call.isCallExpression() || use.isDescendant(callee)) return false;
  const [parameters, given, body] = [parametersOf(callee), call.get('arguments'), callee.get('body')];
  if (callee.node.async || !body.isExpression() || parameters.length !== given.length) return false;
  const canMove = (argument, { referencePaths: [first, ...others] }) =>
    isFixed(argument) ||
    (argument.isExpression() && first && !others.length && first.key !== 'callee' && isEvaluatedFirst(first, body));
  const areMovable = parameters.every((one, index) => one?.constant && canMove(given[index], one));
  return areMovable && keepsMeaning(callee, call);
}

/** The function's body, with the call's arguments for its parameters. */
function bodyFor(callee, call) {
  const swaps = parametersOf(callee).flatMap(({ referencePaths }, index) =>
    referencePaths.map(({ container, key, node }) => ({ container, key, node, given: call.arguments[index] })),
  );
  for (const { container, key, given } of swaps) container[key] = given;
  const body = types.cloneNode(callee.node.body);
  for (const { container, key, node } of swaps) container[key] = node;
  return body;
}

const statementOf = (path) => path.find(({ parentPath }) => parentPath.isProgram());

/** One pass. A declaration that has just taken another in waits for the next, when its paths are known again. */
function inlineSome(program) {
  const touched = new Set();
  for (const { path, constant, referencePaths } of Object.values(program.scope.bindings)) {
    const uses = referencePaths.filter(({ parentPath }) => !parentPath.isExportSpecifier());
    if (!constant || !path.isVariableDeclarator() || !uses.length) continue;
    const statements = [path, ...uses].map(statementOf);
    if (statements.some((statement) => !statement || touched.has(statement))) continue;

    const value = path.get('init');
    const isFunction = value.isArrowFunctionExpression();
    const size = isFunction ? descendantsOf(value, 'Expression').length : value.isNumericLiteral() ? 0 : Infinity;
    if (uses.length > 1 && size * (uses.length - 1) > MAX_COPIED) continue;
    if (!uses.every((use) => (isFunction ? canInlineCall(value, use) : isPlainValue(value, use)))) continue;
    if (uses.some((use) => uses.some((other) => other !== use && use.isDescendant(other.parentPath)))) continue;

    for (const use of uses) {
      if (isFunction) use.parentPath.replaceWith(bodyFor(value, use.parent));
      else use.replaceWith(types.cloneNode(value.node));
    }
    for (const statement of statements) touched.add(statement);
    // Another file may import it.
    if (uses.length === referencePaths.length) statements[0].remove();
  }
  return touched.size > 0;
}

export function inline(program) {
  do program.scope.crawl();
  while (inlineSome(program));
}
