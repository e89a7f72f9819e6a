import { existsSync, readdirSync, readFileSync } from 'node:fs';

export const root = new URL('../../../../', import.meta.url);

const FENCE = /^```(\w*)\n(.*?)^```$/gms;

/** A page's prose, and its examples, each with its line and the heading that it stands under. */
export function readPage(url) {
  const text = readFileSync(url, 'utf8');
  const prose = text.replace(FENCE, (block) => block.replace(/./g, ' '));
  const headings = [...prose.matchAll(/^#+ (.+)$/gm)];
  const examples = [...text.matchAll(FENCE)]
    .filter(([, language]) => /^g?[jt]s$/.test(language))
    .map(({ 1: language, 2: code, index }) => ({
      language,
      code,
      line: text.slice(0, index).split('\n').length,
      section: headings.findLast((heading) => heading.index < index)?.[1],
    }));
  return { prose, headings: headings.map(([, heading]) => heading), examples };
}

export const pages = ['README.md', ...readdirSync(new URL('docs', root)).map((name) => `docs/${name}`)]
  .map((name) => ({ name, url: new URL(name, root) }))
  .filter(({ name, url }) => name.endsWith('.md') && existsSync(url))
  .map((page) => ({ ...page, ...readPage(page.url) }));
