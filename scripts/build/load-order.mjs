// Which of a module's top-level statements must run before which. Each statement declares one name at most.
import { types } from '@babel/core';

/** A callback that is given to a constructor, as to an `Attachment`, is kept for later. */
const isCalledLater = (path) => path.isMethod() || path.parentPath.isNewExpression() || path.key === 'init';

const startOf = (path) => (path.isMemberExpression() ? startOf(path.get('object')) : path);

/** A global, or a constant that only stands for a member of one. */
function isBuiltIn(path) {
  if (!path.isIdentifier()) return false;
  const declaration = path.scope.getBinding(path.node.name)?.path;
  return (
    !declaration || (types.isMemberExpression(declaration.node.init) && isBuiltIn(startOf(declaration.get('init'))))
  );
}

/**
 * The indexes of the statements that one names, at load time (`now`) or at any time (`ever`). It `runsCode` if it may
 * have an effect, and it `callsOwn` if it calls or constructs something of this module.
 */
function usesOf(statement) {
  const { scope } = statement.parentPath;
  const uses = { now: new Set(), ever: new Set(), runsCode: !statement.isDeclaration() };
  const isAtLoad = (path) =>
    !path.find(
      (inner) =>
        (inner.parentPath?.isFunction() && inner.key !== 'key' && isCalledLater(inner.parentPath)) ||
        (inner.key === 'value' && inner.parentPath.isProperty() && inner.parent.static === false),
    );

  statement.traverse({
    Identifier(path) {
      const binding = path.scope.getBinding(path.node.name);
      const isUse = path.isReferencedIdentifier() || path.key === 'left';
      if (!isUse || binding?.scope !== scope || binding.kind === 'module') return;
      const { key } = binding.path.getStatementParent();
      uses.ever.add(key);
      if (isAtLoad(path)) uses.now.add(key);
    },
    'CallExpression|NewExpression|MemberExpression'(path) {
      if (!isAtLoad(path)) return;
      uses.runsCode ||= !isInert(path);
      const callee = !path.isMemberExpression() && startOf(path.get('callee'));
      uses.callsOwn ||= callee && !isBuiltIn(callee);
    },
  });
  return uses;
}

const isInert = (path) => path.isNewExpression() || path.get('callee').node?.name === 'Symbol';

function reachedFrom(indexes, uses) {
  const reached = new Set(indexes);
  for (const index of reached) for (const further of uses[index].ever) reached.add(further);
  return reached;
}

/** The indexes of the statements that a bundler keeps, if a program imports those with these `indexes`. */
export function keptFor(indexes, statements) {
  const uses = statements.map(usesOf);
  return reachedFrom([...indexes, ...[...uses.keys()].filter((index) => uses[index].runsCode)], uses);
}

/** For each statement, the indexes of the earlier ones that it must stay after. */
export function loadOrderOf(statements) {
  const uses = statements.map(usesOf);
  let lastToRunCode;

  return uses.map(({ now, runsCode, callsOwn }, index) => {
    const needed = callsOwn ? reachedFrom(now, uses) : new Set(now);
    if (runsCode) {
      needed.add(lastToRunCode);
      lastToRunCode = index;
    }
    return [...needed].filter((other) => other < index);
  });
}
