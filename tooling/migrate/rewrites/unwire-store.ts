import type * as t from '@babel/types';
import { homeOf, isEmberData } from '../../home-of.ts';
import type { Import } from '../../source/imports-of.ts';
import { referencesTo } from '../../source/references-to.ts';
import type { Source } from '../../source/source.ts';
import { contains, keyOf, propertyOf } from '../../source/syntax.ts';
import { addImports } from '../editing/add-imports.ts';
import type { Editor } from '../editing/editor.ts';
import { freeName } from '../editing/free-name.ts';
import { printImports, type Link } from '../editing/print-imports.ts';
import { removeEntries } from '../editing/remove-entries.ts';
import { styleOf } from '../editing/style-of.ts';
import type { Rewrite } from '../project.ts';

const STORE = { from: 'ember-larder/store', name: 'default' };
const STORE_FILE = /(?:^|\/)(?:services\/store|store\/service)\.[jt]s$/;
const WIRING_MEMBER =
  /^(?:createSchemaService|createCache|instantiateRecord|teardownRecord|modelFor|adapterFor|serializerFor|pushPayload|normalize|serializeRecord)$/;
const WIRING_STATEMENT = /^(?:this\.registerSchema|cleanup\.call\(this\))/;

/** Takes WarpDrive's stock assembly out of the store service. A manager with handlers of the app's own stays. */
export const unwireStore: Rewrite = (source, editor, project) => {
  if (!STORE_FILE.test(source.path)) return;

  const factory = source.imports.find(({ from, name }) => isEmberData(from) && name === 'useLegacyStore');
  const dropsPolicy = factory ? replaceFactory(source, editor, factory) : removeWiring(source, editor);
  if (dropsPolicy) {
    project.notes.push(
      `${source.path} has lost its cache policy, which finders and their builders never asked. ` +
        "A store.request for a URL now always goes to the server. To cache reads, set the adapter's staleAfter.",
    );
  }
};

/** Returns whether a cache policy went with it. */
function replaceFactory(source: Source, editor: Editor, factory: Import): boolean {
  const call = source.all('CallExpression').find(({ callee }) => source.textOf(callee) === factory.local.name);
  const option = (name: string) => {
    const value = propertyOf(call?.arguments[0], name);
    return value?.type === 'ArrayExpression' && !value.elements.length ? undefined : value;
  };
  const handlers = option('handlers');
  if (!call || option('schemas') || handlers?.type.includes('Function')) return false;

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

  if (isAllThereIs && !handlers) {
    const [reexport] = printImports([{ ...STORE, as: 'default' }], style, 'export');
    editor.replace({ ...statements[0]!, end: statements.at(-1)!.end }, reexport!);
  } else {
    const links: Link[] = [];
    const take = (name: string) => {
      const home = homeOf({ from: factory.from, name })!;
      const known = source.imports.find((item) => homeOf(item) === home);
      if (!known) links.push({ ...home, as: freeName(source, name) });
      return known?.local.name ?? links.at(-1)!.as;
    };
    const base = freeName(source, 'Store');
    links.push({ ...STORE, as: base });
    editor.replace(call, handlers ? storeWith(source, base, handlers, take) : base);
    addImports(source, editor, printImports(links, style));
  }
  return !!option('policy');
}

/** A store class with the manager that `useLegacyStore` makes. `take` imports a name. */
function storeWith(source: Source, base: string, handlers: t.Node, take: (name: string) => string): string {
  const { newline, semicolon } = styleOf(source);
  const own =
    handlers.type === 'ArrayExpression'
      ? handlers.elements.map((handler) => source.textOf(handler!))
      : [`...${source.textOf(handlers)}`];
  const list = [take('LegacyNetworkHandler'), ...own, take('Fetch')].join(', ');
  const manager = `new ${take('RequestManager')}().use([${list}]).useCache(${take('CacheHandler')})`;
  return [`class extends ${base} {`, `  requestManager = ${manager}${semicolon}`, '}'].join(newline);
}

/** Returns whether a cache policy went with it. */
function removeWiring(source: Source, editor: Editor): boolean {
  const usesOf = (imports: Import[]) => imports.flatMap(({ local, node }) => referencesTo(source, local.name, node));
  const isPiece = (item: Import) => isEmberData(item.from) && (homeOf(item)?.from.includes('/request') ?? true);
  const parts = usesOf(source.imports.filter(isPiece));
  const own = usesOf(source.imports.filter(({ from }) => !isEmberData(from)));
  const isPart = (node: t.Node) => parts.some((part) => contains(node, part));
  const isStock = (node: t.Node) => !own.some((use) => contains(node, use));

  const allMembers = source.all('ClassProperty', 'ClassMethod', 'ObjectProperty', 'ObjectMethod');
  const named = (member: RegExp, statement: RegExp): t.Node[] => {
    const members = allMembers.filter((node) => member.test(keyOf(node) ?? '') && isPart(node) && isBrief(node));
    const statements = source.all('ExpressionStatement').filter((node) => statement.test(source.textOf(node)));
    return [...members, ...statements.filter((node) => !members.some((outer) => contains(outer, node)))];
  };

  const manager = named(/^requestManager$/, /^this\.requestManager\s*(?:=|\.use)/);
  const handlers = source
    .all('CallExpression')
    .filter((call) => manager.some((node) => contains(node, call)))
    .flatMap((call) => call.arguments)
    .flatMap((given): (t.Node | null)[] => (given.type === 'ArrayExpression' ? given.elements : [given]));
  const isStockManager =
    source
      .all('NewExpression')
      .some((made) => parts.some((part) => part === made.callee) && manager.some((node) => contains(node, made))) &&
    handlers.every((handler) => handler?.type === 'Identifier' && isPart(handler));

  const policies = named(/^lifetimes$/, /^this\.lifetimes\s*=/).filter(isPart);
  const hooks = named(WIRING_MEMBER, WIRING_STATEMENT).filter(isStock);
  const overloads = source.all('TSDeclareMethod').filter((node) => hooks.some((hook) => keyOf(hook) === keyOf(node)));
  const wiring = [...(isStockManager ? manager : []), ...policies, ...hooks, ...overloads];
  if (!wiring.some(isPart)) return false;

  // A constructor that only calls `super` goes too.
  const spent = source.all('ClassMethod').filter(({ kind, body: { body } }) => {
    return kind === 'constructor' && body.length > 1 && body.slice(1).every((node) => wiring.includes(node));
  });
  const rest = wiring.filter((node) => !spent.some((outer) => contains(outer, node)));
  removeEntries(
    source,
    editor,
    [...spent, ...rest].sort((a, b) => a.start! - b.start!),
  );
  return policies.length > 0;
}

/** A longer method does more than hand over to WarpDrive. */
const isBrief = (member: t.Node) =>
  (member.type !== 'ClassMethod' && member.type !== 'ObjectMethod') || member.body.body.length === 1;
