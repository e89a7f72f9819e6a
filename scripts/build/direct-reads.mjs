// Writes `const { type } = state; type.name` as `state.type.name`, which compresses better than a variable.
import ts from 'typescript';

/** With more uses than this, the variable is the smaller. */
const MAX_USES = 10;

function descendantsOf(node, found = []) {
  node.forEachChild((child) => void descendantsOf(child, (found.push(child), found)));
  return found;
}

const isReadonly = (declaration) => !!(ts.getCombinedModifierFlags(declaration) & ts.ModifierFlags.Readonly);

const isWrite = ({ node: { parent } }) =>
  ts.isAssignmentTarget(parent) ||
  ts.isDeleteExpression(parent.parent) ||
  (ts.isObjectLiteralExpression(parent.parent) && parent.parent.parent.expression?.getText() === 'Object.assign');

/** Tells the declarations of the properties that never change: read-only ones, and internal ones that nothing writes. */
function fixedAmong({ all }) {
  const unwritten = all.filter(({ short, uses }) => short && !uses.some(isWrite));
  const declarations = new Set(unwritten.flatMap((property) => property.declarations));
  return (declaration) => !ts.isAccessor(declaration) && (isReadonly(declaration) || declarations.has(declaration));
}

const mayHaveEffect = (node) =>
  ts.isCallLikeExpression(node) ||
  ts.isFunctionLike(node) ||
  ts.isAwaitExpression(node) ||
  ts.isAssignmentExpression(node) ||
  ts.isDeleteExpression(node) ||
  (ts.isAssignmentTarget(node) && node.parent.operator);

/** These call their callback at once, and do not keep it. */
const CALLS_AT_ONCE = /^(batch|every|filter|find\w*|flatMap|forEach|map|some|sort)$/;

/** The function that `node` runs as a part of. */
function runnerOf(node, owner) {
  const inner = ts.getContainingFunction(node);
  const isCallback =
    inner !== owner && ts.isArrowFunction(inner) && CALLS_AT_ONCE.test(inner.parent.expression?.name?.text);
  return isCallback ? runnerOf(inner, owner) : inner;
}

/** Whether the value is read before anything in `body` could change it. */
function isReadFirst(use, body, from) {
  const isEarlier = (node) =>
    node.pos >= from &&
    (node.end <= use.pos || (ts.isFunctionLike(node) && node.pos <= use.pos && use.end <= node.end));
  const loop = ts.findAncestor(use, (node) => node.pos >= from && ts.isIterationStatement(node, false));
  return !loop && !descendantsOf(body).some((node) => isEarlier(node) && mayHaveEffect(node));
}

/** The bindings of one file that can go: each with its uses, which are all in its own function. */
function inlinableIn(file, checker, isFixed) {
  const nodes = descendantsOf(file);
  const uses = new Map();
  for (const node of nodes.filter(ts.isIdentifier)) {
    const isShorthand = ts.isShorthandPropertyAssignment(node.parent);
    const symbol = isShorthand
      ? checker.getShorthandAssignmentValueSymbol(node.parent)
      : checker.getSymbolAtLocation(node);
    if (symbol?.valueDeclaration?.name !== node) uses.set(symbol, [...(uses.get(symbol) ?? []), node]);
  }
  const usesOf = (name) => uses.get(checker.getSymbolAtLocation(name)) ?? [];

  /** Whether `source` means at `use` what it meant where it was destructured. */
  const isSameAt = (source, use) => {
    if (!source || source.kind === ts.SyntaxKind.ThisKeyword) return true;
    if (ts.isPropertyAccessExpression(source))
      return checker.getSymbolAtLocation(source)?.declarations?.every(isFixed) && isSameAt(source.expression, use);
    const symbol = ts.isIdentifier(source) && checker.getSymbolAtLocation(source);
    const isVisible = symbol && checker.resolveName(source.text, use, ts.SymbolFlags.Value, false) === symbol;
    return isVisible && !(symbol.flags & ts.SymbolFlags.Alias) && !usesOf(source).some(ts.isAssignmentTarget);
  };

  /** Whether a closure names the variable that `source` starts from. */
  const holds = (closure, source) => {
    if (source && ts.isPropertyAccessExpression(source)) return holds(closure, source.expression);
    const isInside = (use) => closure.pos <= use.pos && use.end <= closure.end;
    return !!source && ts.isIdentifier(source) && usesOf(source).some(isInside);
  };

  const canInline = (element) => {
    const { name, propertyName = name, parent: pattern } = element;
    if (element.initializer || element.dotDotDotToken || !ts.isIdentifier(name) || !ts.isIdentifier(propertyName))
      return false;
    const owner = ts.getContainingFunction(element);
    const property = checker.getTypeAtLocation(pattern).getProperty(propertyName.text);
    if (!owner) return false;
    // A closure would keep the whole object alive, unless it does so already. A call would get it for `this`.
    const isPlain = (use) =>
      (runnerOf(use, owner) === owner || holds(runnerOf(use, owner), pattern.parent.initializer)) &&
      !ts.isAssignmentTarget(use) &&
      !(ts.isCallExpression(use.parent) && use.parent.expression === use) &&
      isSameAt(pattern.parent.initializer, use);
    const all = usesOf(name);
    return (
      (property?.declarations?.every(isFixed) ||
        ((!property?.declarations?.some(ts.isAccessor) || all.length === 1) &&
          all.every((use) => isReadFirst(use, owner.body, pattern.parent.end)))) &&
      all.length <= MAX_USES &&
      all.every(isPlain)
    );
  };

  const inlinable = new Map();
  for (const { parent, elements } of nodes.filter(ts.isObjectBindingPattern)) {
    const chosen = elements.some(({ dotDotDotToken }) => dotDotDotToken) ? [] : elements.filter(canInline);
    const isVariable = ts.isVariableDeclaration(parent) && parent.initializer;
    const isWholeParameter = ts.isParameter(parent) && !parent.initializer && chosen.length === elements.length;
    if (isVariable || isWholeParameter) for (const element of chosen) inlinable.set(element, usesOf(element.name));
  }
  return inlinable;
}

/** It runs before the compiler's own transforms. */
export function directReads(checker, properties) {
  const isFixed = fixedAmong(properties);
  return (context) => (file) => withDirectReads(file, inlinableIn(file, checker, isFixed), checker, context);
}

/** The number that a read such as `FLAGS.isNew` stands for, in an object that is declared `as const`. */
function constantAt(node, checker) {
  if (!ts.isPropertyAccessExpression(node) || !ts.isIdentifier(node.expression) || node.questionDotToken)
    return undefined;
  const { initializer, parent } = checker.getSymbolAtLocation(node)?.valueDeclaration ?? {};
  const isConstant = initializer && ts.isAsExpression(parent.parent) && ts.isConstTypeReference(parent.parent.type);
  return isConstant && ts.isNumericLiteral(initializer) ? initializer.text : undefined;
}

function withDirectReads(file, inlinable, checker, context) {
  const { factory } = context;
  const elementAt = new Map([...inlinable].flatMap(([element, uses]) => uses.map((use) => [use, element])));
  const parameters = new Map();
  const nameOf = (parameter) =>
    parameters.get(parameter) ?? parameters.set(parameter, factory.createUniqueName('given')).get(parameter);

  function readAt(use) {
    const {
      name,
      propertyName = name,
      parent: { parent: holder },
    } = elementAt.get(use);
    const source = ts.isParameter(holder) ? nameOf(holder) : visit(holder.initializer);
    return ts.setSourceMapRange(factory.createPropertyAccessExpression(source, propertyName), use);
  }

  const isEmptied = ({ name }) =>
    ts.isObjectBindingPattern(name) && name.elements.length > 0 && name.elements.every((one) => inlinable.has(one));

  function visit(node) {
    if (elementAt.has(node)) return readAt(node);
    const constant = constantAt(node, checker);
    if (constant) return ts.setSourceMapRange(factory.createNumericLiteral(constant), node);
    if (inlinable.has(node) || (ts.isVariableStatement(node) && node.declarationList.declarations.every(isEmptied)))
      return undefined;
    if (ts.isShorthandPropertyAssignment(node) && elementAt.has(node.name))
      return factory.createPropertyAssignment(node.name, readAt(node.name));
    if (ts.isParameter(node) && isEmptied(node))
      return factory.createParameterDeclaration(undefined, undefined, nameOf(node));
    return ts.isTypeNode(node) ? node : ts.visitEachChild(node, visit, context);
  }
  return visit(file);
}
