import type { Source } from '../../source/source.ts';
import type { Editor } from './editor.ts';
import { styleOf } from './style-of.ts';

/** Puts declarations on lines of their own, after a file's last import. */
export function addImports(source: Source, editor: Editor, declarations: string[]): void {
  if (!declarations.length) return;
  const { newline } = styleOf(source);
  const lines = declarations.join(newline);
  const last = source.statements.findLast(({ type }) => type === 'ImportDeclaration');
  if (!last) return editor.insert(startOfCode(source), lines + newline + newline);

  const [restOfLine] = /^[ \t]*(?:\/\/.*|\/\*.*?\*\/[ \t]*)?(?:\r?\n)/.exec(source.text.slice(last.end!)) ?? [];
  if (restOfLine) editor.insert(last.end! + restOfLine.length, lines + newline);
  else editor.insert(last.end!, newline + lines + (last.end === source.text.length ? '' : newline));
}

/** Past the comments that head a file, but before the documentation of its first statement. */
function startOfCode({ statements, comments }: Source): number {
  const start = statements[0]?.start ?? 0;
  const comment = comments.findLast(({ end }) => end! <= start);
  return comment?.type === 'CommentBlock' && comment.value.startsWith('*') ? comment.start! : start;
}
