import type * as t from '@babel/types';
import { isEmberData } from '../../home-of.ts';
import { specifierOf } from '../../source/imports-of.ts';
import { isInTemplate } from '../../source/is-in-template.ts';
import { referencesTo } from '../../source/references-to.ts';
import type { Source } from '../../source/source.ts';
import { isCall, keyOf } from '../../source/syntax.ts';

/** A place where an addon's code names a module of Ember Data. */
export interface Mention {
  source: Source;
  node: t.Node;
  module: string;
  /** `import` always loads it, `load` is a call that may never run, and `check` asks whether it is there. */
  kind: 'import' | 'load' | 'check';
}

const NAMES_ONE = /['"](?:@ember-data\/|@warp-drive\/|(?:ember-data(?:-model-fragments)?|active-model-adapter)['"/])/;

// @ember-data/rfc395-data is a table of import paths that Babel and ESLint plugins read.
export const isOfEmberData = (module: string): boolean =>
  isEmberData(module) && !/rfc395|eslint|-types(?:\/|$)/.test(module);

export function mentionsIn(source: Source): Mention[] {
  if (!NAMES_ONE.test(source.text)) return [];

  return source.all('StringLiteral').flatMap((node) => {
    const kind = isOfEmberData(node.value) && kindOf(source, node);
    return kind ? [{ source, node, module: node.value, kind }] : [];
  });
}

function kindOf(source: Source, node: t.StringLiteral): Mention['kind'] | undefined {
  const parent = source.parentOf(node)!;
  if (specifierOf(parent) === node) {
    if (isCall(parent)) return 'load';
    return isErased(source, parent) ? undefined : 'import';
  }
  // `dependencySatisfies('ember-data', '*')`, `'ember-data' in dependencies`, `entries['ember-data']`, `after: 'ember-data'`.
  const holder = parent.type === 'ArrayExpression' ? source.parentOf(parent) : parent;
  const isAsked = isCall(parent) || /^(?:Binary|(?:Optional)?Member)Expression$/.test(parent.type);
  return isAsked || /^(?:after|before)$/.test(keyOf(holder) ?? '') ? 'check' : undefined;
}

/** Whether TypeScript leaves nothing of this statement. */
function isErased(source: Source, statement: t.Node): boolean {
  if (statement.type.startsWith('TS')) return true;
  if ('exportKind' in statement && statement.exportKind === 'type') return true;
  if (statement.type !== 'ImportDeclaration' || !statement.specifiers.length) return false;
  return statement.specifiers.every((specifier) => isOnlyType(source, specifier));
}

export function isOnlyType(source: Source, specifier: t.ImportDeclaration['specifiers'][number]): boolean {
  if (!source.path.endsWith('ts') || isInTemplate(source, specifier.local.name)) return false;
  return referencesTo(source, specifier.local.name, specifier).every((use) =>
    /^TS(?:Type(?:Reference|Query)|QualifiedName|ExpressionWithTypeArguments|InterfaceHeritage)$/.test(
      source.parentOf(use)!.type,
    ),
  );
}
