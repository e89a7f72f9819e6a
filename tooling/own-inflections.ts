import type { SourceTree } from './source/source-tree.ts';
import { lastNameOf, stringOf } from './source/syntax.ts';
import type { Local } from './source/values.ts';

export interface OwnInflections {
  /** Whether one of the app's rules decides that form of a name. */
  cover(name: string): boolean;
  /** The calls whose arguments cannot be read. */
  unread: Local[];
}

/** The rules for one form that an app registers with an inflector. They win over any ruleset. */
export function ownInflections(tree: SourceTree, form: 'singular' | 'plural'): OwnInflections {
  const words: string[] = [];
  const patterns: RegExp[] = [];
  const unread: Local[] = [];

  for (const source of tree.mentioning(/irregular|uncountable|singular\(|plural\(/)) {
    if (!source.imports.some(({ from }) => /inflector|request-utils|utilities\/string/.test(from))) continue;

    for (const node of source.all('CallExpression')) {
      const method = lastNameOf(node.callee) ?? '';
      const name = source.imports.find(({ local }) => local.name === source.textOf(node.callee))?.name ?? method;
      const [first] = node.arguments;
      if (!['irregular', 'uncountable', form].includes(name)) continue;

      if (first?.type === 'RegExpLiteral') patterns.push(new RegExp(first.pattern, first.flags));
      else if (stringOf(first) === undefined) unread.push({ source, node });
      else words.push(...node.arguments.flatMap((word) => stringOf(word)?.toLowerCase() ?? []));
    }
  }

  return {
    unread,
    cover: (name) =>
      words.some((word) => name === word || name.endsWith(`-${word}`) || name.replaceAll('-', '') === word) ||
      patterns.some((pattern) => name.search(pattern) >= 0),
  };
}
