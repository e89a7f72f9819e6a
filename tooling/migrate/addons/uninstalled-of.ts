import { dependenciesOf, locatePackage, readManifest, type Manifest } from '../../app/manifest.ts';
import { workspaceOf } from '../../app/workspace-of.ts';

export interface Uninstalled {
  /** Those that are packages of the workspace, and so can be read all the same, by their folders. */
  members: Map<string, Manifest>;
  /** The names of the others. */
  missing: Set<string>;
}

/** What an app depends on and has not installed, and in turn what those of its workspace do. */
export function uninstalledOf(root: string): Uninstalled {
  const folders = new Map(workspaceOf(root).folders.map((folder) => [readManifest(folder)?.name, folder]));
  const found: Uninstalled = { members: new Map(), missing: new Set() };

  function visit(parent: string, dependencies: object = {}): void {
    for (const name of Object.keys(dependencies).filter((name) => !locatePackage(name, parent))) {
      const folder = folders.get(name);
      if (!folder) found.missing.add(name);
      if (!folder || folder === root || found.members.has(folder)) continue;
      const manifest = readManifest(folder)!;
      found.members.set(folder, manifest);
      visit(folder, manifest.dependencies);
    }
  }

  visit(root, dependenciesOf(readManifest(root)));
  return found;
}
