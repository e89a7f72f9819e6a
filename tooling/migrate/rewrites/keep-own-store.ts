import { styleOf } from '../editing/style-of.ts';
import type { Project } from '../project.ts';

const OWN = 'app/services/store.ts';
const SHADOW = 'app/services/store.js';

/**
 * Embroider 3 lets an app's file hide an addon's only if their extensions are the same. Otherwise it defines both, and
 * Larder's store would take the place of the app's.
 */
export function keepOwnStore(project: Project): void {
  const own = project.sources.get(OWN);
  const isEmbroider = project.sources.get('ember-cli-build.js')?.text.includes('@embroider/webpack');
  if (!isEmbroider || project.sources.has(SHADOW) || !own?.all('ClassBody', 'CallExpression').length) return;

  const { quote, semicolon, newline } = styleOf(own);
  const lines = [
    "// Without this file, Embroider 3 would take ember-larder's services/store.js over store.ts.",
    `export * from ${quote('./store.ts')}${semicolon}`,
    `export { default } from ${quote('./store.ts')}${semicolon}`,
  ];
  project.create(SHADOW, lines.join(newline) + newline);
  project.notes.push(`${SHADOW} makes Embroider use ${OWN}. Delete it once the app builds with Vite.`);
}
