import type { Style } from './style-of.ts';

/** One name in an import, or in an export from another module. */
export interface Link {
  from: string;
  name: string;
  /** The local name of an import, or the new name of an export. */
  as: string;
  isType?: boolean;
}

/** The declarations for some links: one for each module, and one more for its types. */
export function printImports(links: Link[], style: Style, keyword: 'import' | 'export' = 'import'): string[] {
  const groups = new Map<string, Link[]>();
  for (const link of links) {
    // `import type` takes a default or names, not both.
    const key = [link.from, link.name === '*', link.isType ? link.name === 'default' : 'value'].join();
    groups.set(key, [...(groups.get(key) ?? []), link]);
  }

  return [...groups.values()].map((group) => {
    const { from, name, as, isType } = group[0]!;
    const clause = name === '*' ? `* as ${as}` : printClause(group, style, keyword);
    return `${keyword} ${isType ? 'type ' : ''}${clause} from ${style.quote(from)}${style.semicolon}`;
  });
}

function printClause(links: Link[], { padding }: Style, keyword: string): string {
  const bare = keyword === 'import' ? links.find(({ name }) => name === 'default') : undefined;
  const named = links.filter((link) => link !== bare).map(({ name, as }) => (name === as ? name : `${name} as ${as}`));
  return [bare?.as, named.length && `{${padding}${named.join(', ')}${padding}}`].filter(Boolean).join(', ');
}
