import type { Project } from '../project.ts';
import { importOnce } from './import-once.ts';

const MODULE = 'ember-larder/late-finders';
/** `templates/loading.hbs`, `templates/posts-loading.gjs`, and a pod's `loading/template.hbs`. */
const LOADING_TEMPLATE = /(?:^|\/)(?:templates\/(?:.*[/-])?loading|(?:[^/]*-)?loading\/template)\.(?:hbs|g[jt]s)$/;

/** Keeps the timing of the finders of Ember Data 4.12 and later, if the app has a loading substate to show it. */
export function addLateFinders(project: Project): void {
  const path = [...project.sources.keys()].find((it) => LOADING_TEMPLATE.test(it) && !it.includes('components/'));
  if (!path || project.loads(MODULE)) return;

  const effect = "which Ember Data rendered even for a cached model, making the route's components anew";
  project.notes.push(`${path} is a loading substate, ${effect}. ${importOnce(project, MODULE)}`);
}
