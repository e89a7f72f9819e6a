// Finds the names of properties that nothing outside our own code can name. docs/development.md gives the rules.
import { relative } from 'node:path';
import ts from 'typescript';
import { isOurs, PropertyGroups } from './property-groups.mjs';

/** What these folders declare may be stored, or sent to another tab, where another release reads it. */
const STORED = /addon\/(stored|persist|hydration|outbox)\//;

/** The language, Ember and Vue ask any object for these. */
const ASKED_OF_ANY = /^(_.*|then|toJSON|toString|valueOf|constructor|length|destroy|(setU|u)nknownProperty)$/;

function placeOf(node) {
  const file = node.getSourceFile();
  return `${relative('.', file.fileName)}:${file.getLineAndCharacterOfPosition(node.getStart()).line + 1}`;
}

function eachDescendant(node, callback) {
  node.forEachChild((child) => {
    callback(child);
    eachDescendant(child, callback);
  });
}

const isCast = (node) => ts.isAsExpression(node) && !ts.isConstTypeReference(node.type);

/** `as never` and `as unknown` only silence the compiler: the value goes on as what it was. */
const isSilencer = (node) =>
  isCast(node) && [ts.SyntaxKind.NeverKeyword, ts.SyntaxKind.UnknownKeyword].includes(node.type.kind);

const uncast = (node) => (ts.isParenthesizedExpression(node) || isSilencer(node) ? uncast(node.expression) : node);

/** Tells `groups` if `node` takes a value of one type for another. */
function followValue(node, checker, groups) {
  const typeOf = (of) => checker.getTypeAtLocation(of);
  const relate = (one, other) => groups.relate(one, other, () => placeOf(node));

  if (ts.isClassLike(node) || ts.isInterfaceDeclaration(node)) {
    const own = checker.getDeclaredTypeOfSymbol(node.symbol);
    for (const clause of node.heritageClauses ?? []) for (const base of clause.types) relate(own, typeOf(base));
  } else if (ts.isExpressionNode(node) && !ts.isSpreadElement(node) && !isSilencer(node.parent)) {
    relate(typeOf(uncast(node)), checker.getContextualType(node));
    if (isCast(node) && !isSilencer(node)) relate(typeOf(uncast(node.expression)), typeOf(node));
  }
  // The compiler may give the whole the type of one branch.
  if (ts.isConditionalExpression(node))
    for (const branch of [node.whenTrue, node.whenFalse]) relate(typeOf(branch), typeOf(node));
  if (ts.isSpreadAssignment(node)) relate(typeOf(node.expression), typeOf(node.parent));
  if (!ts.isCallOrNewExpression(node)) return;

  const given = (node.arguments ?? []).map(typeOf);
  if (node.expression.getText() === 'Object.assign') for (const source of given) relate(source, given[0]);
  // Inside a generic function or class, a value is known only by its constraint.
  const declaration = checker.getResolvedSignature(node)?.declaration;
  if (declaration && isOurs(declaration) && (declaration.typeParameters || declaration.parent.typeParameters)) {
    const signature = checker.getSignatureFromDeclaration(declaration);
    given.forEach((type, index) => relate(type, signature.getTypeParameterAtPosition(index)));
  }
}

/** The names that `node` may use as text. */
function keysAt(node, checker) {
  // It may be a path, or a template that holds some.
  if (ts.isStringLiteralLike(node) && !ts.isLiteralTypeNode(node.parent) && !node.parent.moduleSpecifier)
    return node.text.match(/^\w+(?=\.|$)|(?<=\.)\w+/g) ?? [];
  if (!ts.isForInStatement(node) && !ts.isElementAccessExpression(node)) return [];
  const key = node.argumentExpression ? checker.getTypeAtLocation(node.argumentExpression) : checker.getStringType();
  const keys = checker.getBaseConstraintOfType(key) ?? key;
  const properties = checker.getTypeAtLocation(node.expression).getNonNullableType().getProperties();
  return properties
    .map(({ name }) => name)
    .filter((name) => checker.isTypeAssignableTo(checker.getStringLiteralType(name), keys));
}

/** If an identifier names a property: the symbols that it may stand for, and whether it reads or writes it. */
function useAt(node, checker) {
  const { parent } = node;
  const within = (holder) => {
    const type = checker.getTypeAtLocation(holder);
    const types = type.isUnion() ? type.types : [type];
    return types.flatMap((part) => checker.getApparentType(part).getProperty(node.text) ?? []);
  };
  if (ts.isBindingElement(parent) && ts.isObjectBindingPattern(parent.parent) && !parent.dotDotDotToken)
    return (parent.propertyName ?? parent.name) === node && { symbols: within(parent.parent), reads: true };
  if (parent.name !== node) return undefined;
  if (ts.isPropertyAccessExpression(parent)) {
    const reads = !(ts.isAssignmentExpression(parent.parent, true) && parent.parent.left === parent);
    return { symbols: within(parent.expression), reads, writes: ts.isAssignmentTarget(parent) };
  }
  if (ts.isParameterPropertyDeclaration(parent, parent.parent))
    return { symbols: checker.getSymbolsOfParameterPropertyDeclaration(parent, node.text).slice(1), writes: true };
  if (ts.isObjectLiteralElement(parent) && ts.isAssignmentTarget(parent.parent)) return { symbols: [] };
  if (ts.isTypeElement(parent) && !ts.isAccessor(parent)) return { symbols: [parent.symbol] };
  const isDefinition = ts.isClassElement(parent) || ts.isObjectLiteralElement(parent);
  return isDefinition && { symbols: [parent.symbol], writes: true };
}

function publishExports(file, checker, groups) {
  const module = checker.getSymbolAtLocation(file);
  for (const exported of module ? checker.getExportsOfModule(module) : []) {
    const symbol = exported.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(exported) : exported;
    for (const type of [checker.getTypeOfSymbol(symbol), checker.getDeclaredTypeOfSymbol(symbol)])
      groups.publish(type, `the export ${exported.name} of ${relative('.', file.fileName)} leads to it`);
  }
}

function keepDeclared(node, checker, groups) {
  if (ts.isTypeElement(node) && node.name && ts.findAncestor(node, ts.isTypeLiteralNode)) {
    const isAsserted = ts.findAncestor(node, (outer) => isCast(outer.parent ?? outer) && outer.parent.type === outer);
    if (isAsserted) groups.keep(node.name.text, `a cast declares it at ${placeOf(node)}`);
  }
  if (!ts.isInterfaceDeclaration(node) && !ts.isTypeAliasDeclaration(node)) return;
  const type = checker.getTypeAtLocation(node);
  if (ts.isModuleBlock(node.parent)) groups.publish(type, `it is added to a public type at ${placeOf(node)}`);
  if (STORED.test(node.getSourceFile().fileName)) groups.loseType(type, `it may be stored: ${placeOf(node)}`);
}

/** Gives the identifiers that name each internal property, by that name, and the reason why each other name is `kept`. */
export function internalNamesIn(program, entryPoints) {
  const checker = program.getTypeChecker();
  const groups = new PropertyGroups(checker);
  const uses = [];

  for (const path of entryPoints) publishExports(program.getSourceFile(path), checker, groups);
  for (const file of program.getSourceFiles().filter(isOurs)) {
    eachDescendant(file, (node) => {
      followValue(node, checker, groups);
      keepDeclared(node, checker, groups);
      for (const key of keysAt(node, checker)) groups.keep(key, `it is text at ${placeOf(node)}`);
      const use = ts.isIdentifier(node) && useAt(node, checker);
      if (!use) return;
      uses.push({ node, ...use });
      if (!groups.join(use.symbols)) groups.keep(node.text, `it has no type at ${placeOf(node)}`);
    });
  }

  const read = new Set(uses.filter(({ reads }) => reads).map(({ symbols }) => groups.join(symbols)));
  const written = new Set(uses.filter(({ writes }) => writes).map(({ node }) => node.text));
  for (const { node, symbols } of uses) {
    if (ASKED_OF_ANY.test(node.text)) groups.keep(node.text, 'any object may be asked for it');
    if (!read.has(groups.join(symbols))) groups.keep(node.text, `only others can read it at ${placeOf(node)}`);
    if (!written.has(node.text)) groups.keep(node.text, 'only others write it');
  }

  const internal = new Map();
  for (const { node } of uses) {
    if (groups.kept.has(node.text)) continue;
    if (!internal.has(node.text)) internal.set(node.text, []);
    internal.get(node.text).push(node);
  }
  return { internal, kept: groups.kept };
}
