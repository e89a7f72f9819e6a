// Finds the properties that nothing outside our own code can name. docs/development.md gives the rules.
import { relative } from 'node:path';
import ts from 'typescript';
import { Flows } from './flows.mjs';
import { Properties } from './properties.mjs';
import {
  alternativesOf,
  eachDescendant,
  isClass,
  isClassMember,
  isInEveryApp,
  isOfOutbox,
  isOurs,
  isOurShape,
  isUntyped,
  partsOf,
  placeOf,
} from './types.mjs';

/** What these folders declare may be stored, or sent to another tab, where another release reads it. */
const STORED = /addon\/(stored|persist|hydration|outbox)\//;

/** The language, Ember and Vue ask any object for these. */
const ASKED_OF_ANY = /^(_.*|then|toJSON|toString|valueOf|constructor|length|destroy|(setU|u)nknownProperty)$/;

const REFLECTION = /^(Object|Reflect)\.(\w+Property|getOwnPropertyDescriptor|hasOwn|has|get|set)$/;

/** If an identifier names a property: the symbols that it may stand for, and whether it reads or writes it. */
function useAt(node, checker) {
  const { parent } = node;
  if (ts.isPrivateIdentifier(node)) return { symbols: [checker.getSymbolAtLocation(node)], reads: true, writes: true };
  const within = (holder) => symbolsNamed(node.text, checker.getTypeAtLocation(holder));
  if (ts.isBindingElement(parent) && ts.isObjectBindingPattern(parent.parent) && !parent.dotDotDotToken)
    return (parent.propertyName ?? parent.name) === node && { symbols: within(parent.parent), reads: true };
  if (parent.name !== node) return undefined;
  if (ts.isPropertyAccessExpression(parent)) {
    const reads = !(ts.isAssignmentExpression(parent.parent, true) && parent.parent.left === parent);
    return { symbols: within(parent.expression), reads, writes: ts.isAssignmentTarget(parent) };
  }
  if (ts.isParameterPropertyDeclaration(parent, parent.parent))
    return { symbols: checker.getSymbolsOfParameterPropertyDeclaration(parent, node.text).slice(1), writes: true };
  if (ts.isObjectLiteralElement(parent) && ts.isAssignmentTarget(parent.parent)) {
    const source = checker.getTypeOfAssignmentPattern(parent.parent);
    return { symbols: [parent.symbol, ...symbolsNamed(node.text, source)], reads: true };
  }
  if (ts.isTypeElement(parent) && !ts.isAccessor(parent)) return { symbols: [parent.symbol] };
  const isDefinition = ts.isClassElement(parent) || ts.isObjectLiteralElement(parent);
  return isDefinition && { symbols: [parent.symbol], writes: true };
}

const symbolsNamed = (name, type) =>
  alternativesOf(type.checker.getApparentType(type)).flatMap(
    (part) => type.checker.getApparentType(part).getProperty(name) ?? [],
  );

/** If `node` looks a property up by text: the object, and the key unless it goes through them all. */
function lookupAt(node, checker) {
  if (ts.isElementAccessExpression(node)) return [node.expression, node.argumentExpression];
  if (ts.isForInStatement(node)) return [node.expression];
  if (node.operatorToken?.kind === ts.SyntaxKind.InKeyword) return [node.right, node.left];
  if (!ts.isCallExpression(node)) return [];
  const [holder, key] = node.arguments;
  if (!key) return [];
  if (REFLECTION.test(node.expression.getText()) || holder.name?.text === 'prototype') return [holder, key];
  const takesAnyObject = () => isUntyped(checker.getResolvedSignature(node).getTypeParameterAtPosition(0));
  return ts.isStringLiteralLike(key) && takesAnyObject() ? [holder, key] : [];
}

function keepKeysAt(node, checker, properties) {
  const [holder, ...given] = lookupAt(node, checker);
  if (!holder) return;
  const typeOf = (of) =>
    checker.getBaseConstraintOfType(checker.getTypeAtLocation(of)) ?? checker.getTypeAtLocation(of);
  const keys = given.length ? typeOf(given[0]) : checker.getStringType();
  const mayBe = (type) => checker.isTypeAssignableTo(type, keys);
  for (const type of alternativesOf(typeOf(holder)).filter(isOurShape)) {
    // An instance is asked for the members that some list of strings names.
    const isListed = given[0] && (ts.isArrayLiteralExpression(given[0]) || mayBe(checker.getStringType()));
    if (isListed) properties.reflect(type, placeOf(node));
    if (isListed && isClass(type)) continue;
    for (const symbol of type.getProperties())
      if (mayBe(checker.getStringLiteralType(symbol.name))) properties.keep(symbol, `it is a key at ${placeOf(node)}`);
  }
}

function publishExports(file, checker, properties) {
  const module = checker.getSymbolAtLocation(file);
  for (const exported of module ? checker.getExportsOfModule(module) : []) {
    const symbol = exported.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(exported) : exported;
    for (const type of [checker.getTypeOfSymbol(symbol), checker.getDeclaredTypeOfSymbol(symbol)])
      properties.publish(type, `the export ${exported.name} of ${relative('.', file.fileName)} leads to it`);
  }
}

/** A type that holds an instance of ours, a map or a function is no row and no message. */
function holdsLiveObjects(root) {
  const reached = new Set([root]);
  for (const type of reached) {
    if (isClass(type) || /^(Map|Set)$/.test(type.symbol?.name) || type.getCallSignatures().length) return true;
    const held = isOurShape(type) ? type.getProperties().map(type.checker.getTypeOfSymbol) : [];
    for (const part of [...partsOf(type), ...held]) reached.add(part);
  }
  return false;
}

function keepDeclared(node, checker, properties) {
  if (ts.isTypeElement(node) && node.name && ts.isTypeLiteralNode(node.parent)) {
    const isAsserted = ts.findAncestor(
      node,
      (outer) => outer.parent?.type === outer && ts.isAsExpression(outer.parent),
    );
    if (isAsserted) properties.keep(node.symbol, `a cast declares it at ${placeOf(node)}`);
  }
  if (!ts.isInterfaceDeclaration(node) && !ts.isTypeAliasDeclaration(node)) return;
  const type = checker.getTypeAtLocation(node);
  if (ts.isModuleBlock(node.parent)) properties.publish(type, `it is added to a public type at ${placeOf(node)}`);
  if (STORED.test(node.getSourceFile().fileName) && !holdsLiveObjects(type))
    properties.loseType(type, `it may be stored: ${placeOf(node)}`);
}

/** An instance that has lost its type may come back as any interface that it fits. */
function keepWhatFits(classes, checker, properties) {
  for (const outer of properties.outerTypes) {
    const symbols = isOurShape(outer) ? outer.getProperties() : [];
    if (!symbols.length || !symbols.every(({ declarations }) => declarations?.every(ts.isTypeElement))) continue;
    for (const type of classes) {
      const shared = symbols.flatMap(({ name }) => type.getProperty(name) ?? []);
      const hasMethod = shared.some(({ flags }) => flags & ts.SymbolFlags.Method);
      if (!hasMethod || !checker.isTypeAssignableTo(type, outer)) continue;
      for (const symbol of shared) properties.keep(symbol, `it fits ${checker.typeToString(outer)}`);
    }
  }
}

/** Where types may not tell all, or few apps would gain, a name that stays anywhere or is in a string stays here too. */
function keepNamesakes(all, kinds, quoted) {
  const names = new Set([...quoted, ...all.filter(({ keptFor }) => keptFor).map(({ name }) => name)]);
  const keep = (property, reason) => names.has(property.name) && (property.keptFor ??= reason);
  for (const { own, reflectedAt } of kinds)
    for (const property of reflectedAt ? own : []) keep(property, `it may be the key at ${reflectedAt}`);
  // The outbox is large enough to gain from every name.
  for (const property of all)
    if (!property.declarations.some(isInEveryApp) && !property.declarations.every(isOfOutbox))
      keep(property, 'it is opt-in, and a namesake stays');
}

/** A property that is only read, or only written, has its other half elsewhere: with others, or where types do not show. */
function keepHalves(all) {
  const loose = new Map();
  for (const property of all) {
    const { name, uses, keptFor } = property;
    const lack = ['reads', 'writes'].find((kind) => !uses.some((use) => use[kind]));
    if (keptFor || !lack) continue;
    property.keptFor = `nothing ${lack} it at ${placeOf(uses[0].node)}`;
    if (!property.declarations.some(isClassMember)) loose.set(name, property.keptFor);
  }
  for (const property of all)
    if (!property.declarations.some(isClassMember)) property.keptFor ??= loose.get(property.name);
}

/** Gives `all` properties, each with its `uses`, and the `neighbourhoods` in which no two may have one name. */
export function propertiesIn(program, entryPoints) {
  const checker = program.getTypeChecker();
  const properties = new Properties();
  const flows = new Flows(checker, properties);
  const [uses, classes, quoted] = [[], [], new Set()];

  for (const path of entryPoints) publishExports(program.getSourceFile(path), checker, properties);
  for (const file of program.getSourceFiles().filter(isOurs)) {
    eachDescendant(file, (node) => {
      flows.follow(node);
      keepDeclared(node, checker, properties);
      keepKeysAt(node, checker, properties);
      if (ts.isStringLiteralLike(node)) for (const word of node.text.split(' ')) quoted.add(word);
      if (ts.isClassLike(node)) classes.push(checker.getDeclaredTypeOfSymbol(node.symbol));
      const use = ts.isMemberName(node) && useAt(node, checker);
      if (use && properties.join(use.symbols)) uses.push({ node, ...use });
      if (!ts.isClassLike(node) && !ts.isObjectLiteralExpression(node) && !ts.isInterfaceDeclaration(node)) return;
      const type = checker.getTypeAtLocation(node);
      properties.usedAs(type, ts.isClassLike(node) ? checker.getDeclaredTypeOfSymbol(node.symbol) : type);
    });
  }
  keepWhatFits(classes, checker, properties);

  const all = new Set();
  for (const use of uses) {
    const property = properties.join(use.symbols);
    (property.uses ??= []).push(use);
    all.add(property);
    if (ASKED_OF_ANY.test(property.name)) property.keptFor ??= 'any object may be asked for it';
  }
  keepHalves(all);
  const kinds = properties.kinds();
  keepNamesakes([...all], kinds, quoted);
  return { all: [...all], neighbourhoods: kinds.map((kind) => kind.all) };
}
