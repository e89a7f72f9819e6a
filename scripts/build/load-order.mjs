// Which of a module's top-level statements must run before which. Each statement declares one name at most.

/** A callback that is given to a constructor, as to an `Attachment`, is kept for later. */
const isCalledLater = (path) => path.isMethod() || path.parentPath.isNewExpression() || path.key === 'init';

/** The indexes of the statements that one names, at load time (`now`) or at any time (`ever`), and whether it calls any. */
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
      // The build marks what only makes an object.
      uses.runsCode ||= isAtLoad(path) && !isInert(path);
    },
  });
  return uses;
}

const isInert = (path) => path.isNewExpression() || path.get('callee').node?.name === 'Symbol';

/** For each statement, the indexes of the earlier ones that it must stay after. */
export function loadOrderOf(statements) {
  const uses = statements.map(usesOf);
  let lastToRunCode;

  return uses.map(({ now, runsCode }, index) => {
    const needed = new Set(now);
    // What it calls, or constructs, may reach further.
    const reaches = runsCode || statements[index].get('declarations.0.init')?.isNewExpression?.();
    if (reaches) for (const other of needed) for (const further of uses[other].ever) needed.add(further);
    if (runsCode) {
      needed.add(lastToRunCode);
      lastToRunCode = index;
    }
    return [...needed].filter((other) => other < index);
  });
}
