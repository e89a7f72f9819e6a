import { Schema } from '../../check/schema.ts';
import { withAddonModels } from '../../check/with-addon-models.ts';
import type { Project } from '../project.ts';
import { importOnce } from './import-once.ts';

const MODULE = 'ember-larder/belongs-to-proxies';

/** Keeps the async `belongsTo` of Ember Data 4.6 and earlier. What relies on it may be in any template or addon. */
export function addBelongsToProxies(project: Project): void {
  if (project.loads(MODULE)) return;

  const { root, tree, config } = project;
  for (const model of new Schema(withAddonModels(root, tree, config.podFolder), config.podFolder).models.values()) {
    const field = [...model.fields.values()].find(({ kind, isSync }) => kind === 'belongsTo' && !isSync);
    if (!field) continue;
    const change = 'which held its record while loading and had no id while empty, before Ember Data 4.7';
    project.notes.push(`${model.name}.${field.name} is an async belongsTo, ${change}. ${importOnce(project, MODULE)}`);
    return;
  }
}
