import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { Source } from '../source/source.ts';
import { keyOf, lastNameOf, stringOf } from '../source/syntax.ts';
import { isAddon, readManifest } from './manifest.ts';
import { readTextFile } from './text-file.ts';

export const CONFIG_FILES = ['config/environment.js', 'config/environment.cjs'];
const RUNTIME_CONFIG_FILES = [
  'app/config/environment.js',
  'app/config/environment.ts',
  'app/config.js',
  'app/config.ts',
];

export interface AppConfig {
  /** The folder that each absolute import of the package's own modules starts in, as in `{ 'shop/': 'app/' }`. */
  importRoots: Record<string, string>;
  /** The folder under app/ that holds the pods, with a closing slash, or else empty. */
  podFolder: string;
  checkModels: boolean;
}

/** The settings that an app's config spells out. It is not run, as the app may not be installed. */
export function readConfig(root: string): AppConfig {
  const settings = [...CONFIG_FILES, ...RUNTIME_CONFIG_FILES]
    .filter((path) => existsSync(join(root, path)))
    .flatMap((path) => new Source(path, readTextFile(join(root, path)).text).nodes)
    .flatMap((node) => {
      if (node.type === 'ObjectProperty') return [{ name: keyOf(node), value: node.value }];
      return node.type === 'AssignmentExpression' ? [{ name: lastNameOf(node.left), value: node.right }] : [];
    });
  const setting = (key: string) => settings.find(({ name }) => name === key)?.value;

  const checkModels = setting('checkModels');
  const podFolder = stringOf(setting('podModulePrefix'))?.match(/^(?:@[^/]+\/)?[^/]+\/(.+)/)?.[1];
  const manifest = readManifest(root);
  return {
    importRoots: {
      '#app/': 'app/',
      [`${stringOf(setting('modulePrefix')) ?? manifest?.name}/`]: 'app/',
      ...(isAddon(manifest) && { [`${manifest.name}/`]: 'addon/' }),
    },
    podFolder: podFolder ? `${podFolder}/` : '',
    checkModels: checkModels?.type !== 'BooleanLiteral' || checkModels.value,
  };
}
