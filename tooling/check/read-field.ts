import type * as t from '@babel/types';
import { homeOf } from '../home-of.ts';
import type { Member } from '../source/lineage-of.ts';
import type { SourceTree } from '../source/source-tree.ts';
import { nameOf, propertyOf, stringOf, unwrap } from '../source/syntax.ts';
import { isExternal, isLocal, isPlainObject, valueOf, type Local } from '../source/values.ts';

/** An argument or option that only running the app would tell. */
export const UNKNOWN = Symbol('unknown');

/** A string in a declaration, and where the declaration has it. */
export interface Word extends Local {
  text: string;
}

type Setting = Word | typeof UNKNOWN | null | undefined;

interface Settings {
  type?: Setting;
  inverse?: Setting;
  as?: Setting;
  mayBePolymorphic?: boolean;
  isSync?: boolean;
}

export interface Field extends Member, Settings {
  /** `opaque` is a member made by a function that we do not know, which might be a field. */
  kind:
    'attr' | 'belongsTo' | 'hasMany' | 'fragment' | 'fragmentArray' | 'array' | 'fragmentOwner' | 'opaque' | 'plain';
}

export const isWord = (setting: Setting): setting is Word => !!setting && setting !== UNKNOWN;
export const isRelationship = ({ kind }: Field) => kind === 'belongsTo' || kind === 'hasMany';

const DECLARED = ['attr', 'belongsTo', 'hasMany', 'fragment', 'fragmentArray', 'array', 'fragmentOwner'] as const;

const MAKES_NO_FIELDS = /^(?:@ember\/|@glimmer\/|ember-concurrency|tracked-|ember-cached-decorator)/;

export function readField(tree: SourceTree, member: Member): Field {
  let kind: Field['kind'] = 'plain';

  for (const maker of makersOf(tree, member)) {
    const call = maker?.node.type === 'CallExpression' ? maker.node : undefined;
    const callee = maker && valueOf(tree, maker.source, call?.callee ?? maker.node);
    const title = isExternal(callee) ? homeOf(callee)?.title : undefined;
    const declared = DECLARED.find((name) => name === title);
    if (declared) {
      return { ...member, kind: declared, ...readArguments(tree, maker!.source, call?.arguments ?? []) };
    }
    if (!isExternal(callee) || !MAKES_NO_FIELDS.test(callee.from)) kind = 'opaque';
  }
  return { ...member, kind };
}

/** A member's decorators, or the call that gives it its value in `.extend({})`. */
function makersOf(tree: SourceTree, { source, node }: Member): (Local | undefined)[] {
  if (node.type === 'ObjectProperty') {
    const value = valueOf(tree, source, node.value);
    if (!isLocal(value)) return [undefined];
    return value.node.type === 'CallExpression' ? [value] : [];
  }
  const decorators = ('decorators' in node && node.decorators) || [];
  return decorators.map(({ expression }) => ({ source, node: unwrap(expression) }));
}

function readArguments(tree: SourceTree, source: Local['source'], [first, second]: t.Node[]): Settings {
  const firstValue = first && valueOf(tree, source, first);
  const hasOptionsFirst = isLocal(firstValue) && firstValue.node.type === 'ObjectExpression';
  const type = hasOptionsFirst ? undefined : readSetting(tree, source, first);

  const argument = hasOptionsFirst ? first : second;
  if (!argument && type !== UNKNOWN) return { type };

  const options = argument && valueOf(tree, source, argument);
  if (!isLocal(options) || !isPlainObject(options.node)) {
    return { type, inverse: UNKNOWN, as: UNKNOWN, mayBePolymorphic: true };
  }
  const polymorphic = propertyOf(options.node, 'polymorphic');
  const async = propertyOf(options.node, 'async');
  return {
    type,
    isSync: async?.type === 'BooleanLiteral' && !async.value,
    inverse: readSetting(tree, options.source, propertyOf(options.node, 'inverse')),
    as: readSetting(tree, options.source, propertyOf(options.node, 'as')),
    mayBePolymorphic: !!polymorphic && (polymorphic.type !== 'BooleanLiteral' || polymorphic.value),
  };
}

function readSetting(tree: SourceTree, source: Local['source'], node: t.Node | undefined): Setting {
  if (!node || (node.type === 'Identifier' && nameOf(node) === 'undefined')) return undefined;
  const value = valueOf(tree, source, node);
  if (!isLocal(value)) return UNKNOWN;
  if (value.node.type === 'NullLiteral') return null;

  const text = stringOf(value.node);
  return text === undefined ? UNKNOWN : { source, node, text };
}
