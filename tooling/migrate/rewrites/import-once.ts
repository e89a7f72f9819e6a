import { isAddon } from '../../app/manifest.ts';
import { addImports } from '../editing/add-imports.ts';
import { styleOf } from '../editing/style-of.ts';
import type { Project } from '../project.ts';

/** Has the app load a module as it starts. Gives a sentence that says where, or what is left to do. */
export function importOnce(project: Project, module: string): string {
  const { entry } = project;
  if (!entry || project.foreign.has(entry.path))
    return `Import "${module}" yourself, in the module that starts the app.`;

  project.edit(entry.path, (source, editor) => {
    const { quote, semicolon } = styleOf(source);
    if (source.all('ImportDeclaration').some((node) => node.source.value === module)) return;
    addImports(source, editor, [`import ${quote(module)}${semicolon}`]);
  });
  const hosts = isAddon(project.manifest) ? ' Run this command in each app that uses this addon, too.' : '';
  return `${entry.path} imports "${module}".${hosts}`;
}
