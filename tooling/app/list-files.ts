import { existsSync, readdirSync, realpathSync, statSync } from 'node:fs';
import { join } from 'node:path';

const NOT_SOURCE = new Set(['dist', 'tmp', 'vendor', 'public', 'coverage', 'declarations', 'bower_components']);

/** The source files under a folder, as sorted paths with forward slashes. Broccoli's trees are made of links. */
export function listFiles(folder: string, visited: string[] = []): string[] {
  if (!statSync(folder, { throwIfNoEntry: false })?.isDirectory()) return [];
  const real = realpathSync.native(folder);
  if (visited.includes(real)) return [];
  const entries = readdirSync(folder, { withFileTypes: true });
  const isPackage = entries.some(({ name }) => name === 'package.json');

  return entries
    .flatMap((entry) => {
      const { name } = entry;
      const path = join(folder, name);
      if (entry.isSymbolicLink() && !existsSync(path)) return [];
      if ((entry.isSymbolicLink() ? statSync(path) : entry).isFile()) return [name];
      if (name.startsWith('.') || name === 'node_modules' || (isPackage && NOT_SOURCE.has(name))) return [];
      return listFiles(path, [...visited, real]).map((file) => `${name}/${file}`);
    })
    .sort();
}
