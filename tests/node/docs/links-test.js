import assert from 'node:assert/strict';
import { existsSync } from 'node:fs';
import { test } from 'node:test';
import { pages, readPage } from './support/pages.js';

/** As GitHub makes it. */
const anchorOf = (heading) =>
  `#${heading
    .toLowerCase()
    .replace(/[^\w -]/g, '')
    .replaceAll(' ', '-')}`;

const resolves = (url) => existsSync(url) && (!url.hash || readPage(url).headings.map(anchorOf).includes(url.hash));

for (const { name, url, prose } of pages) {
  test(`the links of ${name} lead somewhere`, () => {
    const links = [...prose.matchAll(/\]\((?!\w+:)([^)\s]+)\)/g)].map(([, link]) => link);
    const broken = links.filter((link) => !resolves(new URL(link, url)));
    assert.deepEqual(broken, []);
  });
}
