import type * as t from '@babel/types';
import { modulesOf } from '../../app/modules-of.ts';
import { lineageOf, membersOf, type Layer } from '../../source/lineage-of.ts';
import type { Source } from '../../source/source.ts';
import { accessOf, keyOf, lastNameOf, nameOf, stringOf } from '../../source/syntax.ts';
import { addImports } from '../editing/add-imports.ts';
import { addMember } from '../editing/add-member.ts';
import type { Editor } from '../editing/editor.ts';
import { freeName } from '../editing/free-name.ts';
import { printImports } from '../editing/print-imports.ts';
import { styleOf } from '../editing/style-of.ts';
import type { Project } from '../project.ts';

const RELIES = 'relies on the store that Ember Data 3 gave to every controller.';
/** `this.store` or, as Ember 3 allows, a bare `store` as an argument. */
const IN_TEMPLATE = /\bthis\.store\b|=(?:\{\{)?store(?=[\s})])/;

/** Declares the store in each controller that uses the one that Ember Data 3 injected. */
export function injectStore(project: Project): void {
  const lineageAt = (path: string) => lineageOf(project.tree, project.sources.get(path)!);
  const controllers = [...modulesOf('controller', project.tree.paths, project.config.podFolder)]
    .map(([name, path]) => ({ name, path, depth: lineageAt(path).layers.length }))
    // Base classes first: their subclasses then need nothing.
    .sort((a, b) => a.depth - b.depth);

  for (const { name, path } of controllers) {
    const { layers } = lineageAt(path);
    if (layers.flatMap(membersOf).some((member) => member.name === 'store')) continue;

    const templates = [`app/templates/${name}.hbs`, path.replace(/controller\.\w+$/, 'template.hbs')];
    const isInTemplate = templates.some((at) => at !== path && IN_TEMPLATE.test(project.sources.get(at)?.text ?? ''));
    if (!isInTemplate && !layers.some(({ source }) => readsStore(source))) continue;

    const own = layers.findLast(({ source }) => source.path === path);
    if (own) project.edit(path, (_, editor) => declareStore(own, editor, project));
    else project.notes.push(`${path} ${RELIES} Declare it there as a service.`);
  }

  for (const { path, text } of project.sources.values()) {
    const name = /^app\/templates\/(?!components\/)(.+)\.hbs$/.exec(path)?.[1];
    if (name && IN_TEMPLATE.test(text) && !controllers.some((controller) => controller.name === name)) {
      project.notes.push(`${path} ${RELIES} Give it a controller with @service store.`);
    }
  }
}

/** `this.store`, `const { store } = this`, `this.get('store')` or `get(this, 'store')`. */
function readsStore(source: Source): boolean {
  // As in `const self = this`.
  const aliases = source.all('VariableDeclarator').filter(({ init }) => init?.type === 'ThisExpression');
  const isThis = (node?: t.Node | null) =>
    node?.type === 'ThisExpression' ||
    (node?.type === 'Identifier' && aliases.some(({ id }) => nameOf(id) === node.name));

  return source.nodes.some((node) => {
    if (node.type === 'VariableDeclarator' && node.id.type === 'ObjectPattern') {
      return isThis(node.init) && node.id.properties.some((property) => keyOf(property) === 'store');
    }
    if (node.type === 'CallExpression' && /^get(?:Properties)?$/.test(lastNameOf(node.callee) ?? '')) {
      const isOnThis = [accessOf(node.callee)?.object, node.arguments[0]].some(isThis);
      return isOnThis && node.arguments.some((key) => /^store(?:\.|$)/.test(stringOf(key) ?? ''));
    }
    const access = accessOf(node);
    return access?.name === 'store' && isThis(access.object);
  });
}

function declareStore(layer: Layer, editor: Editor, project: Project): void {
  const { source, node } = layer;
  const style = styleOf(source);
  const isTyped = source.path.endsWith('ts') && node.type === 'ClassBody';
  const imported = source.imports.find(
    ({ from, name }) => from === '@ember/service' && /^(?:service|inject)$/.test(name),
  );
  const service = imported?.local.name ?? freeName(source, 'service');
  const importedType = source.imports.find(({ from, name }) => from === 'ember-larder/store' && name === 'default');
  const type = importedType?.local.name ?? freeName(source, 'Store');

  const name = project.isOlder('ember-source', '4.1') ? 'inject' : 'service';
  const links = [
    ...(imported ? [] : [{ from: '@ember/service', name, as: service }]),
    ...(isTyped && !importedType ? [{ from: 'ember-larder/store', name: 'default', as: type, isType: true }] : []),
  ];
  addImports(source, editor, printImports(links, style));

  const field = isTyped ? `declare store: ${type}` : 'store';
  addMember(layer, editor, node.type === 'ClassBody' ? `@${service} ${field};` : `store: ${service}(),`);
}
