import { entriesOf, type Layer } from '../../source/lineage-of.ts';
import type { Editor } from './editor.ts';
import { indentAt, styleOf } from './style-of.ts';

/** Makes some code the first entry of a class body or an object. The code has its own comma or semicolon. */
export function addMember(layer: Layer, editor: Editor, code: string): void {
  const { source, node } = layer;
  const { newline } = styleOf(source);
  const [first] = entriesOf(layer);
  const inside = node.start! + 1;
  const outer = indentAt(source, node.start!);
  const [restOfLine] = /^[ \t]*(?:\/\/.*)?\r?\n/.exec(source.text.slice(inside)) ?? [];

  if (restOfLine) {
    const indent = first ? indentAt(source, first.start!) : `${outer}  `;
    editor.insert(inside + restOfLine.length, indent + code + newline + (first ? newline : ''));
  } else {
    editor.insert(inside, first ? ` ${code}` : `${newline}${outer}  ${code}${newline}${outer}`);
  }
}
