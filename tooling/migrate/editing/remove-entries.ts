import type * as t from '@babel/types';
import type { Source } from '../../source/source.ts';
import type { Editor } from './editor.ts';

/** Removes statements, class members, properties or elements, each as its container needs. */
export function removeEntries(source: Source, editor: Editor, nodes: t.Node[]): void {
  for (const parent of new Set(nodes.map((node) => source.parentOf(node)!))) {
    const doomed = nodes.filter((node) => source.parentOf(node) === parent);
    const items = listOf(parent)?.filter((item) => item !== null);
    const entries = parent.type === 'ClassBody' ? parent.body : items;
    const hasComments = source.comments.some(({ start }) => parent.start! < start! && start! < parent.end!);

    if (entries?.length === doomed.length && !hasComments && parent.type !== 'CallExpression') {
      editor.replace(parent, parent.type === 'ArrayExpression' ? '[]' : '{}');
    } else if (items) {
      editor.removeItems(items, doomed);
    } else if ('body' in parent && Array.isArray(parent.body)) {
      editor.remove(...doomed);
    } else {
      // After an `if` with no braces, the next statement would take its place.
      for (const node of doomed) editor.replace(node, '{}');
    }
  }
}

export function listOf(node: t.Node | undefined): (t.Node | null)[] | undefined {
  if (node?.type === 'ArrayExpression') return node.elements;
  if (node?.type === 'CallExpression') return node.arguments;
  return node?.type === 'ObjectExpression' || node?.type === 'ObjectPattern' ? node.properties : undefined;
}
