import type * as t from '@babel/types';
import { homeOf, isEmberData } from '../../home-of.ts';
import type { Import } from '../../source/imports-of.ts';
import { referencesTo } from '../../source/references-to.ts';
import type { Source } from '../../source/source.ts';
import { contains, keyOf, propertyOf } from '../../source/syntax.ts';
import { addImports } from '../editing/add-imports.ts';
import type { Editor } from '../editing/editor.ts';
import { freeName } from '../editing/free-name.ts';
import { printImports } from '../editing/print-imports.ts';
import { removeEntries } from '../editing/remove-entries.ts';
import { styleOf } from '../editing/style-of.ts';
import type { Rewrite } from '../project.ts';

const STORE = { from: 'ember-larder/store', name: 'default' };
const WIRING_MEMBER =
  /^(?:requestManager|createSchemaService|createCache|instantiateRecord|teardownRecord|modelFor|adapterFor|serializerFor|pushPayload|normalize|serializeRecord)$/;
const WIRING_STATEMENT = /^(?:this\.(?:requestManager|registerSchema)|cleanup\.call\(this\))/;

/** Takes WarpDrive's stock assembly out of the store service. Handlers of the app's own stay, to be listed. */
export const unwireStore: Rewrite = (source, editor) => {
  if (!/(?:^|\/)(?:services\/store|store\/service)\.[jt]s$/.test(source.path)) return;

  const factory = source.imports.find(({ from, name }) => isEmberData(from) && name === 'useLegacyStore');
  if (factory) replaceFactory(source, editor, factory);
  else removeWiring(source, editor);
};

function replaceFactory(source: Source, editor: Editor, factory: Import): void {
  const call = source.all('CallExpression').find(({ callee }) => source.textOf(callee) === factory.local.name);
  const lists = ['handlers', 'schemas'].map((name) => propertyOf(call?.arguments[0], name));
  if (!call || lists.some((list) => list && (list.type !== 'ArrayExpression' || list.elements.length))) return;

  const style = styleOf(source);
  const { statements } = source;
  const isStock = (node: t.Node) =>
    /^(?:ImportDeclaration|VariableDeclaration|TSTypeAliasDeclaration|ExportDefaultDeclaration)$/.test(node.type);
  const isAllThereIs =
    statements.every(isStock) &&
    source.imports.every(({ from }) => isEmberData(from)) &&
    source.all('VariableDeclarator', 'ExportDefaultDeclaration').length <= 2 &&
    /^(?:VariableDeclarator|ExportDefaultDeclaration)$/.test(source.parentOf(call)!.type) &&
    source.all('ClassBody', 'CallExpression').length === 1;

  if (isAllThereIs) {
    const [reexport] = printImports([{ ...STORE, as: 'default' }], style, 'export');
    editor.replace({ ...statements[0]!, end: statements.at(-1)!.end }, reexport!);
  } else {
    const as = freeName(source, 'Store');
    editor.replace(call, as);
    addImports(source, editor, printImports([{ ...STORE, as }], style));
  }
}

function removeWiring(source: Source, editor: Editor): void {
  const usesOf = (imports: Import[]) => imports.flatMap(({ local, node }) => referencesTo(source, local.name, node));
  const parts = usesOf(source.imports.filter((item) => isEmberData(item.from) && !homeOf(item)));
  const isPart = (node: t.Node) => parts.some((part) => contains(node, part));

  const statements = source.all('ExpressionStatement').filter((node) => WIRING_STATEMENT.test(source.textOf(node)));
  const members = source
    .all('ClassProperty', 'ClassMethod', 'ObjectProperty', 'ObjectMethod')
    .filter((node) => WIRING_MEMBER.test(keyOf(node) ?? '') && isPart(node) && isBrief(node));
  const wiring: t.Node[] = [
    ...members,
    ...statements.filter((node) => !members.some((member) => contains(member, node))),
  ];

  const handlers = source
    .all('ArrayExpression')
    .filter((list) => wiring.some((node) => contains(node, list)))
    .flatMap(({ elements }) => elements);
  const own = usesOf(source.imports.filter(({ from }) => !isEmberData(from)));
  const isCustom =
    handlers.some((handler) => handler?.type !== 'Identifier' || !isPart(handler)) ||
    own.some((use) => wiring.some((node) => contains(node, use)));
  if (isCustom || !wiring.some(isPart)) return;

  // A constructor that only calls `super` goes too.
  const spent = source.all('ClassMethod').filter(({ kind, body: { body } }) => {
    return kind === 'constructor' && body.length > 1 && body.slice(1).every((node) => wiring.includes(node));
  });
  removeEntries(source, editor, [...spent, ...wiring.filter((node) => !spent.some((outer) => contains(outer, node)))]);
}

/** A longer method does more than hand over to WarpDrive. */
const isBrief = (member: t.Node) =>
  (member.type !== 'ClassMethod' && member.type !== 'ObjectMethod') || member.body.body.length === 1;
