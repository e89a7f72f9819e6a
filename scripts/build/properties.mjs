// Which declarations are of one property, which properties may meet on one object, and which of them others can name.
import ts from 'typescript';
import { genericOf, isClass, isOfOutbox, isOurs, isOurShape, partsOf } from './types.mjs';

const { ModifierFlags, SymbolFlags, ObjectFlags } = ts;

const isInternal = (node) => ts.isInternalDeclaration(node, node.getSourceFile());

/** Whether an app has no business with a member's value. It may override a protected method. */
function isHidden(node) {
  const hiding = ModifierFlags.Private | (ts.isMethodDeclaration(node) ? 0 : ModifierFlags.Protected);
  return (
    ts.getCombinedModifierFlags(node) & hiding || (node.name && ts.isPrivateIdentifier(node.name)) || isInternal(node)
  );
}

export class Properties {
  #byDeclaration = new Map();
  #shapes = new Map();
  #published = new Set();
  #lost = new Set();

  /**
   * Makes one property of these symbols, and gives it as `{ name, declarations, keptFor }`. The last is the reason why it
   * keeps its name, if it does.
   */
  join(symbols) {
    let property;
    for (const { name, declarations = [] } of symbols) {
      for (const declaration of declarations) {
        const other = this.#byDeclaration.get(declaration) ?? { name, declarations: [declaration] };
        property ??= other;
        this.#byDeclaration.set(declaration, property);
        if (!isOurs(declaration)) property.keptFor ??= 'a library declares it';
        if (other === property) continue;
        property.keptFor ??= other.keptFor;
        property.declarations.push(...other.declarations);
        for (const member of other.declarations) this.#byDeclaration.set(member, property);
      }
    }
    const isOdd = ({ flags, declarations }) => !declarations?.length || !(flags & SymbolFlags.ClassMember);
    if (property && symbols.some(isOdd)) property.keptFor ??= 'it is an export, or a key of a mapped type';
    return property;
  }

  keep(symbol, reason) {
    const property = symbol && this.join([symbol]);
    if (property) property.keptFor ??= reason;
  }

  /** Apps can reach a value of this type, and so all that it leads to. */
  publish(type, reason) {
    if (this.#published.has(type)) return;
    this.#published.add(type);
    const { getTypeOfSymbol } = type.checker;
    const inner = partsOf(type);
    if (isOurShape(type) && !genericOf(type)) {
      for (const symbol of type.getProperties()) {
        // No app can extend an entry, so its short names meet none of the app's.
        if (symbol.declarations?.every((node) => isOfOutbox(node) && isInternal(node))) continue;
        this.keep(symbol, reason);
        if (!symbol.declarations?.some(isHidden)) inner.push(getTypeOfSymbol(symbol));
      }
      for (const signature of [...type.getCallSignatures(), ...type.getConstructSignatures()]) {
        if (signature.declaration && isHidden(signature.declaration)) continue;
        inner.push(signature.getReturnType(), ...signature.parameters.map(getTypeOfSymbol));
      }
    }
    for (const part of inner) this.publish(part, reason);
  }

  /** Plain data of this type is also handled without its type, as JSON is. A class's instance is no such data. */
  loseType(type, reason) {
    if (this.#lost.has(type) || isClass(type)) return;
    this.#lost.add(type);
    const inner = partsOf(type);
    if (isOurShape(type) && !genericOf(type)) {
      // Only we can reach what is under a symbol.
      for (const symbol of type.getProperties().filter(({ name }) => !name.startsWith('__@'))) {
        this.keep(symbol, reason);
        inner.push(type.checker.getTypeOfSymbol(symbol));
      }
      inner.push(...type.getCallSignatures().map((signature) => signature.getReturnType()));
    }
    for (const part of inner) this.loseType(part, reason);
  }

  /** An object of one type may be used as the other. */
  usedAs(source, target) {
    const [from, to] = [this.#shapeOf(source), this.#shapeOf(target)];
    if (to.declarations.size) from.roles.add(to);
  }

  /** Members of this type are looked up by text that is not known until it runs. */
  reflect(type, place) {
    this.#shapeOf(type).reflectedAt ??= place;
  }

  /** The types that others see, or that a value with no type is taken for. */
  get outerTypes() {
    return new Set([...this.#published, ...this.#lost]);
  }

  /** For each kind of object: its `own` properties, `all` that it may be asked for, and where it is `reflectedAt`. */
  kinds() {
    const propertiesOf = ({ declarations }) => [...declarations].flatMap((node) => this.#byDeclaration.get(node) ?? []);
    return [...this.#shapes.values()].map((shape) => {
      const reached = new Set([shape]);
      for (const { roles } of reached) for (const role of roles) reached.add(role);
      const reflectedAt = [...reached].find((role) => role.reflectedAt)?.reflectedAt;
      return { own: propertiesOf(shape), all: new Set([...reached].flatMap(propertiesOf)), reflectedAt };
    });
  }

  /** The compiler has many types for one class or one literal, and one symbol for all that a mapped type makes. */
  #shapeOf(type) {
    const key = (!(type.objectFlags & ObjectFlags.Mapped) && type.symbol) || type;
    if (!this.#shapes.has(key)) this.#shapes.set(key, { types: new Set(), declarations: new Set(), roles: new Set() });
    const shape = this.#shapes.get(key);
    if (shape.types.has(type)) return shape;
    shape.types.add(type);
    for (const { declarations = [] } of type.getProperties())
      for (const declaration of declarations.filter(isOurs)) shape.declarations.add(declaration);
    for (const part of type.isIntersection() ? type.types : []) {
      this.usedAs(part, type);
      this.usedAs(type, part);
    }
    return shape;
  }
}
