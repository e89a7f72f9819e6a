import { readFileSync } from 'node:fs';

/** What an app pays for only if it imports it. The name is in the path of its entry points, and of its files in `dist/`. */
export const OPT_IN =
  /array-helpers|(promise|belongs-to)-proxies|(larder|dist)\/request\b|legacy-compat|late-finders|fragments|draft|save-all|observe|resource|\/(react|vue|svelte)\b|hydration|fastboot|persist|outbox|dist\/stored|ember-data/;

const { exports } = JSON.parse(readFileSync(new URL('../../package.json', import.meta.url), 'utf8'));
const entries = Object.keys(exports).map((path) => path.replace('.', 'ember-larder'));

export const optInEntries = entries.filter((entry) => OPT_IN.test(entry));

/** What any app may import, and must not get an opt-in part with. */
export const ordinaryEntries = entries.filter((entry) =>
  /^ember-larder\/(store|model|adapter|serializer|inflector|core)\b/.test(entry),
);
