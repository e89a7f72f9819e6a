import type * as t from '@babel/types';
import type { Source } from '../source/source.ts';

/** Whether a name is used as a type. Larder has some of Ember Data's classes only as such. */
export const isTypeUse = (source: Source, name: t.Node) =>
  /^TS(?:TypeReference|ExpressionWithTypeArguments|InterfaceHeritage)$/.test(source.parentOf(name)!.type);
