import type * as t from '@babel/types';
import { accessOf, isCall, lastNameOf, stringOf } from '../source/syntax.ts';

/** The `name` of `this.store.name` or `lookup('service:store').name`. */
export function storeMemberOf(node: t.Node): string | undefined {
  const { object, name } = accessOf(node) ?? {};
  const isGotten = isCall(object) && /^(?:service:)?store$/.test(stringOf(object.arguments.at(-1)) ?? '');
  return lastNameOf(object) === 'store' || isGotten ? name : undefined;
}
