import { SCRIPT } from '../source/source-tree.ts';

export type Kind = 'model' | 'adapter' | 'serializer' | 'transform' | 'controller' | 'service';

/** `app/services/adapter.js` is a service, and no pod. */
const CLASSIC_FOLDER =
  /^app\/(?:adapter|component|controller|helper|(?:instance-)?initializer|mixin|model|modifier|route|serializer|service|transform|util)s\/[^/]+$/;

/** The path of each module of a kind, by the name that Ember's resolver knows it by, in pods too. */
export function modulesOf(kind: Kind, paths: string[], podFolder = ''): Map<string, string> {
  const modules = new Map<string, string>();
  const classic = new RegExp(`^app/${kind}s/(.+?)(?:/index)?$`);
  const pod = new RegExp(`^app/(.+)/${kind}$`);

  for (const path of paths) {
    if (!path.includes(kind) || !SCRIPT.test(path) || /\.d\.ts$|\/\./.test(path)) continue;
    const stem = path.replace(SCRIPT, '');
    const podName = CLASSIC_FOLDER.test(stem) ? undefined : pod.exec(stem)?.[1];
    const name =
      classic.exec(stem)?.[1] ?? (podName?.startsWith(podFolder) ? podName.slice(podFolder.length) : podName);
    // The resolver also tries a name with underscores.
    if (name) modules.set(name.replaceAll('_', '-'), path);
  }
  return modules;
}
