import type * as t from '@babel/types';
import { homeOf } from '../../home-of.ts';
import type { Source } from '../../source/source.ts';
import { accessOf } from '../../source/syntax.ts';
import { dependentsOf } from '../addons/dependents-of.ts';
import type { Project } from '../project.ts';
import { storeMemberOf } from '../store-member-of.ts';
import { importOnce } from './import-once.ts';

const MODULE = 'ember-larder/request';
const GIVES_REQUEST = /^ember-larder\/(?:request|legacy-compat\/builders)$/;

/** Gives the store `request`, if a module uses that and imports nothing that brings it. */
export function addRequest(project: Project): void {
  if (project.entry?.all('ImportDeclaration').some(({ source }) => source.value === MODULE)) return;

  const ofAddons = dependentsOf(project).flatMap(({ name, scripts }) => (scripts.some(lacksRequest) ? name : []));
  const user = project.scripts.find(lacksRequest)?.path ?? ofAddons[0];
  if (user) project.notes.push(`${user} uses store.request. ${importOnce(project, MODULE)}`);
}

function lacksRequest(source: Source): boolean {
  if (!source.text.includes('request')) return false;
  const homes = source.imports.map((item) => homeOf(item)).filter((home) => home && !home.isType);
  const isLoaded = homes.some((home) => GIVES_REQUEST.test(home!.from));
  const isStore = /(?:^|\/)services\/store\.\w+$/.test(source.path);
  const memberOf = (node: t.Node) =>
    isStore && accessOf(node)?.object.type === 'ThisExpression' ? accessOf(node)!.name : storeMemberOf(node);
  return !isLoaded && source.nodes.some((node) => /^request(?:Manager)?$/.test(memberOf(node) ?? ''));
}
