import type * as t from '@babel/types';
import type { Source } from '../../source/source.ts';
import { accessOf, isCall, lastNameOf, nameOf, stringOf } from '../../source/syntax.ts';
import type { Project } from '../project.ts';
import { importOnce } from './import-once.ts';

const MODULE = 'ember-larder/array-helpers';
const METHOD =
  /^(?:toArray|(?:find|filter|reject|map|sort|uniq)By|(?:push|add|remove|unshift)Objects?|(?:pop|shift)Object|(?:set|reverse)Objects|objects?At|(?:insert|remove)At|is(?:Any|Every)|[gs]etEach|any|compact|uniq|without|invoke)$/;
const END_OF_LIST = /\b(?:first|last)Object\b/;

/** Loads Ember's old array methods for record lists, if the app calls one on what may be such a list. */
export function addArrayHelpers(project: Project): void {
  if (project.scripts.some((source) => source.all('ImportDeclaration').some((node) => node.source.value === MODULE))) {
    return;
  }
  for (const source of project.sources.values()) {
    // Mirage's collections have methods of the same names.
    const use = /(?:^|\/)mirage\/|\.json$/.test(source.path) ? undefined : useIn(source);
    if (!use) continue;
    project.notes.push(
      `${source.path} uses "${use}", one of Ember's old array helpers. ${importOnce(project, MODULE)}`,
    );
    return;
  }
}

function useIn(source: Source): string | undefined {
  if (source.path.endsWith('.hbs')) return END_OF_LIST.exec(source.text)?.[0];

  for (const node of source.nodes) {
    const access = accessOf(isCall(node) ? node.callee : undefined);
    if (access && METHOD.test(access.name ?? '') && mayBeRecords(source, access.object)) return access.name;

    // Also in a path, as in `get('tasks.firstObject.name')`.
    const [end] = END_OF_LIST.exec(stringOf(node) ?? nameOf(node) ?? '') ?? [];
    if (end) return end;
  }
  return END_OF_LIST.exec(source.templates.join('\n'))?.[0];
}

function mayBeRecords(source: Source, receiver: t.Node): boolean {
  if (receiver.type === 'ArrayExpression' || receiver.type === 'ThisExpression') return false;
  if (isCall(receiver) && lastNameOf(receiver.callee) === 'A') return false;
  const isImported = source.imports.some(({ local }) => local.name === nameOf(receiver));
  return !isImported && !/^(?:this\.)?(?:server|schema)\.|^(?:RSVP|Promise|_)$|\bstore$/.test(source.textOf(receiver));
}
