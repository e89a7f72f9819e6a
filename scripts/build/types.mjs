// Questions about the compiler's types and nodes.
import { relative } from 'node:path';
import ts from 'typescript';

const { TypeFlags, SymbolFlags, ObjectFlags } = ts;

export const isOurs = (node) => !node.getSourceFile().isDeclarationFile;

export const isInEveryApp = (node) => /addon\/(core|ember)\//.test(node.getSourceFile().fileName);

export const isClassMember = (node) => ts.isClassLike(node.parent) || ts.isParameter(node);

export const isClass = (type) => !!(type.symbol?.flags & SymbolFlags.Class);

export const hasShape = (type) => !!(type.flags & (TypeFlags.Object | TypeFlags.Intersection));

/** Such as an array, a map or a promise. */
export const isContainer = (type) =>
  !!(type.objectFlags & ObjectFlags.Reference) && !type.symbol?.declarations?.some(isOurs);

export const isOurShape = (type) =>
  !!(type.flags & TypeFlags.Object) && !isContainer(type) && (type.symbol?.declarations?.some(isOurs) ?? true);

export const genericOf = (type) => (isOurShape(type) && type.target !== type ? type.target : undefined);

export const alternativesOf = (type) => (type.isUnion() ? type.types : [type]);

/** `any`, `unknown`, `object`, or the written `{}` that `Object.keys` takes. */
export const isUntyped = (type) =>
  !!(type.flags & (TypeFlags.Any | TypeFlags.Unknown | TypeFlags.NonPrimitive)) ||
  (!!(type.symbol?.flags & SymbolFlags.TypeLiteral) && type.checker.isEmptyAnonymousObjectType(type));

export function contentsOf(type) {
  const count = /Itera|Generator/.test(type.symbol?.name) ? 1 : type.target.typeParameters?.length;
  return type.checker.getTypeArguments(type).slice(0, count ?? 0);
}

/** The types that one is made of, but for those of its properties and signatures. */
export function partsOf(type) {
  const { checker } = type;
  const branches = type.flags & TypeFlags.Conditional ? [type.root.node.trueType, type.root.node.falseType] : [];
  // A `Record` is the library's shape, and an alias of ours hides its arguments.
  const hasOurValues = (isOurShape(type) && !genericOf(type)) || type.objectFlags & ObjectFlags.Mapped;
  return [
    genericOf(type),
    type.flags & TypeFlags.Instantiable && checker.getBaseConstraintOfType(type),
    ...(type.isUnionOrIntersection() ? type.types : []),
    ...(type.objectFlags & ObjectFlags.Reference ? contentsOf(type) : []),
    ...(type.aliasTypeArguments ?? []),
    ...branches.map(checker.getTypeFromTypeNode),
    ...(hasOurValues ? checker.getIndexInfosOfType(type).map((info) => info.type) : []),
  ].filter(Boolean);
}

export function placeOf(node) {
  const file = node.getSourceFile();
  return `${relative('.', file.fileName)}:${file.getLineAndCharacterOfPosition(node.getStart()).line + 1}`;
}

export function eachDescendant(node, callback) {
  node.forEachChild((child) => {
    callback(child);
    eachDescendant(child, callback);
  });
}

export const isOfOutbox = (node) => node.getSourceFile().fileName.includes('addon/outbox/');
