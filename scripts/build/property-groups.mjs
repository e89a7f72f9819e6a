// Follows types, to tell which declarations are of one property, and which properties others can name.
import ts from 'typescript';

const { TypeFlags, SymbolFlags, ObjectFlags, ModifierFlags, SignatureKind } = ts;

/** Generic types lead to ever new ones. */
const MAX_DEPTH = 6;

export const isOurs = (node) => !node.getSourceFile().isDeclarationFile;

const isClass = (type) => !!(type.symbol?.flags & SymbolFlags.Class);

/** Such as an array, a map or a promise. */
const isContainer = (type) => !!(type.objectFlags & ObjectFlags.Reference) && !type.symbol?.declarations?.some(isOurs);

const isOurShape = (type) =>
  !!(type.flags & TypeFlags.Object) && !isContainer(type) && (type.symbol?.declarations?.some(isOurs) ?? true);

const genericOf = (type) => (isOurShape(type) && type.target !== type ? type.target : undefined);

/** Whether an app has no business with a member's value. It may override a protected method. */
function isHidden(node) {
  const hiding = ModifierFlags.Private | (ts.isMethodDeclaration(node) ? 0 : ModifierFlags.Protected);
  return (
    ts.getCombinedModifierFlags(node) & hiding ||
    (node.name && ts.isPrivateIdentifier(node.name)) ||
    ts.isInternalDeclaration(node, node.getSourceFile())
  );
}

const returnsThis = ({ declaration }) => declaration?.type?.kind === ts.SyntaxKind.ThisType;

const bothWays = (one, other) => [
  [one, other],
  [other, one],
];

export class PropertyGroups {
  /** The names that must stay, each with a reason. */
  kept = new Map();

  #checker;
  #groups = new Map();
  #related = new Set();
  #untyped = new Set();
  #published = new Set();

  constructor(checker) {
    this.#checker = checker;
  }

  keep(name, reason) {
    if (!this.kept.has(name)) this.kept.set(name, reason);
  }

  /** Makes one property of these symbols, and gives the set of its declarations. */
  join(symbols) {
    let group;
    for (const { name, flags, declarations = [] } of symbols) {
      if (!(flags & SymbolFlags.ClassMember)) this.keep(name, 'a module exports it');
      if (!declarations.length || !declarations.every(isOurs)) this.keep(name, 'we do not declare it');
      for (const declaration of declarations) {
        const other = this.#groups.get(declaration);
        group ??= other ?? new Set();
        if (other === group) continue;
        for (const member of other ?? [declaration]) this.#groups.set(member, group.add(member));
      }
    }
    return group;
  }

  /** Apps can reach a value of this type, and so all that it leads to. */
  publish(type, reason) {
    if (this.#published.has(type)) return;
    this.#published.add(type);
    const checker = this.#checker;
    const inner = this.#partsOf(type);
    if (isOurShape(type) && !genericOf(type)) {
      for (const property of type.getProperties()) {
        this.keep(property.name, reason);
        if (!property.declarations?.some(isHidden)) inner.push(checker.getTypeOfSymbol(property));
      }
      for (const signature of [...type.getCallSignatures(), ...type.getConstructSignatures()]) {
        if (signature.declaration && isHidden(signature.declaration)) continue;
        inner.push(signature.getReturnType(), ...signature.parameters.map(checker.getTypeOfSymbol));
      }
    }
    for (const part of inner) this.publish(part, reason);
  }

  /** Plain data of this type is also handled without its type, as JSON is. A class's instance is no such data. */
  loseType(type, reason) {
    if (this.#untyped.has(type) || isClass(type)) return;
    this.#untyped.add(type);
    const inner = this.#partsOf(type);
    if (isOurShape(type) && !genericOf(type)) {
      for (const property of type.getProperties()) {
        this.keep(property.name, reason);
        inner.push(this.#checker.getTypeOfSymbol(property));
      }
      inner.push(...type.getCallSignatures().map((signature) => signature.getReturnType()));
    }
    for (const part of inner) this.loseType(part, reason);
  }

  /** A value of one type is used as the other, so their properties of the same name are the same. */
  relate(one, other, place, depth = 0) {
    // The type that a destructuring pattern implies is no value's.
    if (!one || !other || one === other || one.pattern || other.pattern || depth > MAX_DEPTH) return;
    const pair = `${one.id} ${other.id} ${!depth}`;
    if (this.#related.has(pair)) return;
    this.#related.add(pair);
    const relate = (a, b) => this.relate(a, b, place, depth + 1);

    for (const [a, b] of bothWays(one, other)) {
      // Our source has no `any`. Inside another type, it is what `new Map()` holds.
      if (a.flags & TypeFlags.Any && depth) return;
      if (this.#isUntyped(a)) return this.loseType(b, `it loses its type at ${place()}`);
      if (a.isUnion()) return a.types.forEach((type) => b.types?.includes(type) || this.relate(type, b, place, depth));
      if (a.flags & TypeFlags.Instantiable) {
        const constraint = this.#checker.getBaseConstraintOfType(a);
        return constraint && !this.#isUntyped(constraint) ? relate(constraint, b) : undefined;
      }
    }
    if (![one, other].every(({ flags }) => flags & (TypeFlags.Object | TypeFlags.Intersection))) return;
    const isSameGeneric = one.typeArguments && one.target === other.target;
    if (isSameGeneric || (isContainer(one) && isContainer(other))) return this.#relateContents(one, other, relate);
    this.#relateProperties(one, other, relate, place);
    this.#relateSignatures(one, other, relate);
  }

  #relateContents(one, other, relate) {
    const [these, those] = [this.#contentsOf(one), this.#contentsOf(other)];
    if (these.length === those.length) return these.forEach((type, index) => relate(type, those[index]));
    // A tuple is used as a list, or a map as its entries.
    const flat = (types) => types.flatMap((type) => (this.#checker.isTupleType(type) ? this.#contentsOf(type) : type));
    for (const a of flat(these)) for (const b of flat(those)) relate(a, b);
  }

  #relateProperties(one, other, relate, place) {
    const { getTypeOfSymbol } = this.#checker;
    for (const [a, b] of bothWays(one, other)) {
      const indexed = b.getStringIndexType();
      for (const property of a.getProperties()) {
        const twin = b.getProperty(property.name);
        if (twin) this.join([property, twin]);
        else if (indexed && !isClass(a)) this.keep(property.name, `it is a key at ${place()}`);
        else continue;
        relate(getTypeOfSymbol(property), twin ? getTypeOfSymbol(twin) : indexed);
      }
    }
    relate(one.getStringIndexType(), other.getStringIndexType());
  }

  #relateSignatures(one, other, relate) {
    for (const kind of [SignatureKind.Call, SignatureKind.Construct]) {
      for (const a of this.#checker.getSignaturesOfType(one, kind)) {
        for (const b of this.#checker.getSignaturesOfType(other, kind)) {
          const count = Math.min(a.parameters.length, b.parameters.length);
          for (let index = 0; index < count; index++)
            relate(a.getTypeParameterAtPosition(index), b.getTypeParameterAtPosition(index));
          // A map's `set` returns the map, which a caller that takes any result does not look into.
          if (![a, b].some(returnsThis)) relate(a.getReturnType(), b.getReturnType());
        }
      }
    }
  }

  /** `any`, `unknown`, `object`, or the written `{}` that `Object.keys` takes. */
  #isUntyped(type) {
    const isWritten = type.symbol?.flags & SymbolFlags.TypeLiteral;
    return (
      type.flags & (TypeFlags.Any | TypeFlags.Unknown | TypeFlags.NonPrimitive) ||
      (isWritten && this.#checker.isEmptyAnonymousObjectType(type))
    );
  }

  #contentsOf(type) {
    const count = /Itera|Generator/.test(type.symbol?.name) ? 1 : type.target.typeParameters?.length;
    return this.#checker.getTypeArguments(type).slice(0, count ?? 0);
  }

  /** The types that one is made of, but for those of its properties and signatures. */
  #partsOf(type) {
    const checker = this.#checker;
    const branches = type.flags & TypeFlags.Conditional ? [type.root.node.trueType, type.root.node.falseType] : [];
    return [
      genericOf(type),
      type.flags & TypeFlags.Instantiable && checker.getBaseConstraintOfType(type),
      ...(type.isUnionOrIntersection() ? type.types : []),
      ...(type.objectFlags & ObjectFlags.Reference ? this.#contentsOf(type) : []),
      ...(type.aliasTypeArguments ?? []),
      ...branches.map(checker.getTypeFromTypeNode),
      ...(isOurShape(type) && !genericOf(type) ? checker.getIndexInfosOfType(type).map((info) => info.type) : []),
    ].filter(Boolean);
  }
}
