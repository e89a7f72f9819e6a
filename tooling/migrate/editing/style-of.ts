import type { Source } from '../../source/source.ts';

/** How a file is written, for new code to match. */
export interface Style {
  newline: string;
  semicolon: string;
  /** What stands inside the braces of an import. */
  padding: string;
  quote(text: string): string;
}

export function styleOf(source: Source): Style {
  const modular = source.all('ImportDeclaration', 'ExportNamedDeclaration').filter((node) => node.source);
  const [first] = modular;
  const mark = first ? source.text[first.source!.start!]! : "'";
  return {
    newline: /\r?\n/.exec(source.text)?.[0] ?? '\n',
    semicolon: !first || source.textOf(first).endsWith(';') ? ';' : '',
    padding: modular.some((node) => /\{\S/.test(source.textOf(node))) ? '' : ' ',
    quote: (text) => mark + JSON.stringify(text).slice(1, -1).replaceAll("'", "\\'") + mark,
  };
}

/** The indentation of the line that an offset is on. */
export const indentAt = ({ text }: Source, offset: number) =>
  /^[ \t]*/.exec(text.slice(text.lastIndexOf('\n', offset - 1) + 1, offset))![0];
