// Chooses the short names of internal properties.
import ts from 'typescript';
import { isInEveryApp } from './types.mjs';

/** The commonest letters of minified code come first, since they compress best. */
export const LETTERS = [...'tesrnoicahldupmfygbvwkxjqzSAEORTCIMPDNLFBUWKVHGJQXYZ'];
const NAMES = [...LETTERS, ...LETTERS.flatMap((first) => LETTERS.map((second) => first + second))];

/** A property takes one of this many of the commonest names that are free. */
const CANDIDATES = 3;

/** Keys for what stands before a use of a property, after it, and both. `textOf` gives another property's name. */
function surroundingsOf({ parent: access }, textOf) {
  if (!ts.isPropertyAccessExpression(access)) return [];
  const outer = ts.isNonNullExpression(access.parent) ? access.parent.parent : access.parent;
  const describe = (node) =>
    ts.isPropertyAccessExpression(node) ? textOf(node.name) : (node.operatorToken ?? node).kind;
  const isCalled = ts.isCallExpression(outer) && outer.expression === access;
  const before = describe(access.expression);
  const after = isCalled ? `(${outer.arguments.length}` : describe(outer);
  return [`<${before}`, `>${after}`, `${before}|${after}`];
}

/**
 * Sets the `short` name of each property that need not keep its own. The more often the core uses one, the earlier it
 * chooses, and it prefers a name that often stands in like surroundings. Two share a name only if they can never meet on
 * one object.
 */
export function chooseShortNames({ all, neighbourhoods }) {
  const kept = new Set(all.filter(({ keptFor }) => keptFor).map(({ name }) => name));
  const internal = all.filter(({ keptFor }) => !keptFor);
  const usesInCore = new Map(internal.map((one) => [one, one.uses.filter(({ node }) => isInEveryApp(node))]));
  const byNode = new Map(all.flatMap((property) => property.uses.map(({ node }) => [node, property])));
  const textOf = (name) => byNode.get(name)?.short ?? name.text;
  const taken = neighbourhoods.map(() => new Set());
  const counts = new Map();
  const countOf = (place, name) => counts.get(`${place} ${name}`) ?? 0;

  for (const property of internal.sort((a, b) => usesInCore.get(b).length - usesInCore.get(a).length)) {
    const near = taken.filter((_, index) => neighbourhoods[index].has(property));
    const free = NAMES.filter((name) => !kept.has(name) && !near.some((names) => names.has(name)));
    const places = usesInCore.get(property).flatMap(({ node }) => surroundingsOf(node, textOf));
    const scoreOf = (name) => places.reduce((sum, place) => sum + Math.log(countOf(place, name) + 1), 0);
    const short = free.slice(0, CANDIDATES).reduce((best, name) => (scoreOf(name) > scoreOf(best) ? name : best));

    property.short = short;
    for (const names of near) names.add(short);
    for (const place of places) counts.set(`${place} ${short}`, countOf(place, short) + 1);
  }
}
