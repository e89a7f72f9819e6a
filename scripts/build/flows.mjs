// Finds each place where a value of one type is used as another, and tells `Properties` what follows from that.
import ts from 'typescript';
import {
  alternativesOf,
  contentsOf,
  hasShape,
  isClass,
  isContainer,
  isOurs,
  isOurShape,
  isUntyped,
  placeOf,
} from './types.mjs';

const { TypeFlags, SignatureKind, SyntaxKind } = ts;

/** Generic types lead to ever new ones. */
const MAX_DEPTH = 6;

const isCast = (node) => ts.isAsExpression(node) && !ts.isConstTypeReference(node.type);

/** `as never` and `as unknown` only silence the compiler: the value goes on as what it was. */
const isSilencer = (node) =>
  isCast(node) && [SyntaxKind.NeverKeyword, SyntaxKind.UnknownKeyword].includes(node.type.kind);

const uncast = (node) => (ts.isParenthesizedExpression(node) || isSilencer(node) ? uncast(node.expression) : node);

/** A map's `set` returns the map, which a caller that takes any result does not look into. */
const returnsThis = ({ declaration }) => declaration?.type?.kind === SyntaxKind.ThisType;

/** An array's `find`, `some` and their like only ask whether their callback's result is truthy. */
const isPredicate = ({ declaration }) =>
  !!declaration && !isOurs(declaration) && declaration.parent.name?.text === 'predicate';

/** The compiler may give the whole the type of one of these. */
function branchesOf(node) {
  if (ts.isConditionalExpression(node)) return [node.whenTrue, node.whenFalse];
  const isChoice = [SyntaxKind.QuestionQuestionToken, SyntaxKind.BarBarToken].includes(node.operatorToken?.kind);
  return isChoice ? [node.left, node.right] : [];
}

/** Such a call names no key: each is an own property of the source, and is shortened with it. */
const copiesDescriptors = (node) =>
  node?.expression?.getText() === 'Object.defineProperties' &&
  node.arguments?.[1].expression?.getText() === 'Object.getOwnPropertyDescriptors';

export class Flows {
  #checker;
  #properties;
  #seen = new Set();
  #node;

  constructor(checker, properties) {
    this.#checker = checker;
    this.#properties = properties;
  }

  follow(node) {
    const checker = this.#checker;
    const typeOf = (of) => checker.getTypeAtLocation(of);
    this.#node = node;
    if (copiesDescriptors(node) || copiesDescriptors(node.parent)) return;

    if (ts.isClassLike(node) || ts.isInterfaceDeclaration(node)) {
      const own = checker.getDeclaredTypeOfSymbol(node.symbol);
      for (const clause of node.heritageClauses ?? []) for (const base of clause.types) this.flow(own, typeOf(base));
    } else if (ts.isExpressionNode(node) && !ts.isSpreadElement(node) && !isSilencer(node.parent)) {
      const flow = isSilencer(node) ? this.#cast : this.flow;
      flow.call(this, typeOf(uncast(node)), this.#wantedOf(node));
      if (isCast(node) && !isSilencer(node)) this.#cast(typeOf(uncast(node.expression)), typeOf(node));
    }
    for (const branch of branchesOf(node)) this.flow(typeOf(branch), typeOf(node));
    if (ts.isArrayLiteralExpression(node) && checker.isArrayType(typeOf(node)))
      for (const item of node.elements) this.flow(typeOf(item), typeOf(node).getNumberIndexType());
    if (ts.isSpreadAssignment(node)) this.#cast(typeOf(node.expression), typeOf(node.parent));
    if (ts.isReturnStatement(node) && node.expression) {
      const holder = ts.findAncestor(node, ts.isFunctionLike);
      const result = checker.getSignatureFromDeclaration(holder).getReturnType();
      if (!holder.type) this.flow(typeOf(node.expression), checker.getAwaitedType(result));
    }
    if (ts.isTypePredicateNode(node) && node.type) {
      const tested = node.parent.parameters.find(({ name }) => name.getText() === node.parameterName.getText());
      this.#cast(tested && typeOf(tested), typeOf(node.type));
    }
    if (ts.isCallOrNewExpression(node)) this.#followCall(node, (node.arguments ?? []).map(typeOf));
  }

  /** A value of type `source` is used as a `target`, so their properties of the same name are the same. */
  flow(source, target, depth = 0) {
    // The type that a destructuring pattern implies is no value's.
    if (!source || !target || source === target || source.pattern || target.pattern || depth > MAX_DEPTH) return;
    const pair = `${source.id} ${target.id} ${!depth}`;
    if (this.#seen.has(pair)) return;
    this.#seen.add(pair);
    const inner = (from, to) => this.flow(from, to, depth + 1);

    // Our source has no `any`. Inside another type, it is what `new Map()` holds.
    if ((source.flags | target.flags) & TypeFlags.Any && depth) return;
    if (target.flags & TypeFlags.Any && /^(set|add|push)$/.test(this.#node.parent.expression?.name?.text)) return;
    if (isUntyped(source) || isUntyped(target))
      return this.#properties.loseType(
        isUntyped(source) ? target : source,
        `it loses its type at ${placeOf(this.#node)}`,
      );
    if (source.isUnion()) return source.types.forEach((type) => this.flow(type, target, depth));
    if (target.isUnion()) return this.#fitting(source, target).forEach((type) => this.flow(source, type, depth));
    if (source.flags & TypeFlags.Instantiable) {
      const constraint = this.#constraintOf(source);
      // A target that is narrower is what the type parameter stands for.
      const isNarrower = constraint && !this.#checker.isTypeAssignableTo(constraint, target);
      return isNarrower ? inner(target, constraint) : inner(constraint, target);
    }
    if (target.flags & TypeFlags.Instantiable) return inner(source, this.#constraintOf(target));
    if (!hasShape(source) || !hasShape(target)) return;

    if (this.#isOnlyAwaited(source, target)) return;

    const isSameGeneric = source.typeArguments && source.target === target.target;
    if (isSameGeneric || (isContainer(source) && isContainer(target))) return this.#flowContents(source, target, inner);
    this.#properties.usedAs(source, target);
    this.#flowProperties(source, target, inner);
    this.#flowSignatures(source, target, inner);
  }

  /** For want of another, the compiler wants the type of `a` for the `b` of `a ?? b`. */
  #wantedOf(node) {
    const isBranch = branchesOf(node.parent).includes(node) || ts.isParenthesizedExpression(node.parent);
    return isBranch && !ts.isObjectLiteralExpression(node)
      ? this.#wantedOf(node.parent)
      : this.#checker.getContextualType(node);
  }

  /** Unlike the compiler, a cast may take a value for what it is not. */
  #cast(source, target) {
    if (!source || !target) return;
    this.flow(source, target);
    const constrained = (type) => alternativesOf(this.#checker.getBaseConstraintOfType(type) ?? type);
    for (const from of constrained(source)) {
      for (const to of constrained(target).filter(hasShape)) {
        if (hasShape(from) && to.getStringIndexType()) {
          this.#properties.reflect(from, placeOf(this.#node));
        } else if (hasShape(from)) this.#properties.usedAs(from, to);
      }
    }
  }

  #followCall(node, given) {
    const checker = this.#checker;
    const [target, ...sources] = given;
    const callee = node.expression.getText();
    if (callee === 'Object.assign') for (const source of sources) this.#cast(source, target);
    if (/^Object\.(create|defineProperties)$/.test(callee)) {
      for (const { name } of sources[0]?.getProperties() ?? [])
        this.#properties.keep(target.getProperty(name), `it is a key at ${placeOf(node)}`);
    }
    // Inside a generic function or class, a value is known only by its constraint.
    const declaration = checker.getResolvedSignature(node)?.declaration;
    if (declaration && isOurs(declaration) && (declaration.typeParameters || declaration.parent.typeParameters)) {
      const signature = checker.getSignatureFromDeclaration(declaration);
      given.forEach((type, index) => this.flow(type, signature.getTypeParameterAtPosition(index)));
    }
  }

  /** Whether a promise of one of our interfaces goes to someone who only waits for it. */
  #isOnlyAwaited(source, target) {
    if (![source, target].every((type) => isContainer(type) && /^Promise/.test(type.symbol?.name))) return false;
    const isDeclared = (type) =>
      !hasShape(type) || (type.symbol?.declarations?.every(ts.isInterfaceDeclaration) && isOurShape(type));
    return isUntyped(contentsOf(target)[0]) && alternativesOf(contentsOf(source)[0]).every(isDeclared);
  }

  #fitting(source, { types }) {
    if (types.includes(source)) return [];
    const fitting = types.filter((type) => this.#checker.isTypeAssignableTo(source, type));
    return fitting.length ? fitting : types;
  }

  #constraintOf(type) {
    const constraint = this.#checker.getBaseConstraintOfType(type);
    return constraint && !isUntyped(constraint) ? constraint : undefined;
  }

  #flowContents(source, target, flow) {
    const [sources, targets] = [contentsOf(source), contentsOf(target)];
    if (sources.length === targets.length) {
      sources.forEach((type, index) => flow(type, targets[index]));
      // What a generic class of ours holds may go either way.
      if (!isContainer(source)) sources.forEach((type, index) => flow(targets[index], type));
      return;
    }
    // A tuple is used as a list, or a map as its entries.
    const flat = (types) => types.flatMap((type) => (this.#checker.isTupleType(type) ? contentsOf(type) : type));
    for (const from of flat(sources)) for (const to of flat(targets)) flow(from, to);
  }

  #flowProperties(source, target, flow) {
    const { getTypeOfSymbol } = this.#checker;
    const keepAsKey = (symbol) => this.#properties.keep(symbol, `it is a key at ${placeOf(this.#node)}`);
    const [sourceValue, targetValue] = [source.getStringIndexType(), target.getStringIndexType()];

    for (const symbol of source.getProperties()) {
      const twin = target.getProperty(symbol.name);
      if (twin) this.#properties.join([symbol, twin]);
      else if (targetValue && !isClass(source)) keepAsKey(symbol);
      else continue;
      flow(getTypeOfSymbol(symbol), twin ? getTypeOfSymbol(twin) : targetValue);
    }
    for (const symbol of sourceValue && !isClass(target) ? target.getProperties() : []) {
      if (source.getProperty(symbol.name)) continue;
      keepAsKey(symbol);
      flow(sourceValue, getTypeOfSymbol(symbol));
    }
    flow(sourceValue, targetValue);
  }

  #flowSignatures(source, target, flow) {
    for (const kind of [SignatureKind.Call, SignatureKind.Construct]) {
      for (const given of this.#checker.getSignaturesOfType(source, kind)) {
        for (const wanted of this.#checker.getSignaturesOfType(target, kind)) {
          const count = Math.min(given.parameters.length, wanted.parameters.length);
          for (let index = 0; index < count; index++)
            flow(wanted.getTypeParameterAtPosition(index), given.getTypeParameterAtPosition(index));
          if (![given, wanted].some(returnsThis) && !isPredicate(wanted))
            flow(given.getReturnType(), wanted.getReturnType());
        }
      }
    }
  }
}
