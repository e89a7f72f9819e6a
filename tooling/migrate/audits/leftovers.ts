import type * as t from '@babel/types';
import { counterpartOf, homeOf, isEmberData, valueHomeOf } from '../../home-of.ts';
import { specifierOf } from '../../source/imports-of.ts';
import { isInTemplate } from '../../source/is-in-template.ts';
import { referencesTo } from '../../source/references-to.ts';
import type { Source } from '../../source/source.ts';
import { stringOf } from '../../source/syntax.ts';
import { dsUses, isNamespacePackage } from '../ds-uses.ts';
import { linksOf } from '../editing/links-of.ts';
import { isErased } from '../is-erased.ts';
import type { Project } from '../project.ts';
import { fatal, findingAt, type Finding } from './finding.ts';

const NAMES_EMBER_DATA = /ember-data|warp-drive|active-model-adapter|\bDS\./;

/** The first that matches a module and the name taken from it. */
const ADVICE: [RegExp, string][] = [
  [
    /model-fragments\/transforms|(?:Fragment|Array)Transform/,
    "Fragments have no transforms to extend: do this in the fragment's serializer, or in serializers/-fragment.",
  ],
  [/FragmentArray|model-fragments\/array/, 'The lists are arrays, with no class: test with Array.isArray().'],
  [/ serializeIntoHash$/, 'Call serializeIntoHash or serialize on store.serializerFor(type.modelName).'],
  [/-private/, 'It is private API: use the public API of the store and its records.'],
  [/string (?:plural|singular)$/, 'Register the rule on Inflector.inflector, from ember-inflector.'],
  [/build-config|eslint/, 'Larder needs no set-up: remove it.'],
  [
    /useLegacyStore/,
    'Extend ember-larder/store, give it a requestManager for your handlers, and make each schema a model.',
  ],
  [/types| \w+For$/, 'Larder has no such type: use its own, or declare it in the app.'],
  [/Policy|Lifetimes/, "Larder has no cache policies: set the adapter's staleAfter."],
  [/ Request$/, 'Use Await or getRequestState, from ember-larder/request/state.'],
  [
    /request|utilities|legacy-compat|Handler/,
    'Larder has only the builders that go through an adapter: use a finder, ember-larder/legacy-compat/builders or store.invoke.',
  ],
];

function adviceFor(from: string, name = '', isType = false): string {
  if (/^Promise(?:Object|Array)$/.test(name) && isType) return 'Use Promise, AsyncBelongsTo or AsyncHasMany.';
  const home = valueHomeOf({ from, name });
  if (home) {
    return `Write: import ${home.name === 'default' ? home.title : `{ ${home.name} }`} from '${home.from}'.`;
  }
  return (
    ADVICE.find(([pattern]) => pattern.test(`${from} ${name}`))?.[1] ??
    (/^\*?$/.test(name) && (counterpartOf(from) || homeOf({ from, name: 'default' }))
      ? 'Take what you use of it in a plain import, and run this command again.'
      : 'Larder has no counterpart: remove or replace it.')
  );
}

/** The files that could not be rewritten, and the imports of Ember Data that have nowhere to go. */
export function* leftovers({ scripts, foreign }: Project): Iterable<Finding> {
  for (const source of scripts) {
    const { error } = source;
    if (error && !NAMES_EMBER_DATA.test(source.text)) continue;

    if (error) {
      const message = `This file could not be parsed, and was left alone (${error.message.split('\n')[0]}). Mend it and run again, or move it by hand.`;
      const isFatal = /['"]@?(?:ember-data(?:-model-fragments)?|warp-drive|active-model-adapter)['"/]/.test(
        source.text,
      );
      yield { path: source.path, ...source.positionOf(error.offset), message, isFatal };
    } else if (!foreign.has(source.path)) {
      yield* leftIn(source);
    } else if (source.imports.some(({ from }) => isEmberData(from))) {
      yield fatal(findingAt(source, undefined, 'This is a link, and was left alone. Move the file that it points to.'));
    }
  }
}

function* leftIn(source: Source): Iterable<Finding> {
  // A module that is missing stops the app as it loads. A type that is missing stops only the type checker.
  const at = (node: t.Node, message: string, values = [node]): Finding => ({
    ...findingAt(source, node, message),
    isFatal: values.some((value) => !isErased(source, value)),
  });

  const uses = dsUses(source);
  for (const { node, name, namespace } of uses) {
    const subject = name ? `${namespace}.${name}` : namespace;
    const advice = name
      ? adviceFor('ember-data', name, isErased(source, node))
      : 'Import each of its members from ember-larder.';
    yield at(node, `${subject} cannot be moved. ${advice}`);
  }

  for (const node of source.nodes) {
    const from = stringOf(specifierOf(node));
    if (!from || !isEmberData(from)) continue;

    if (node.type !== 'ImportDeclaration' && node.type !== 'ExportNamedDeclaration') {
      yield at(node, `"${from}" cannot be moved. ${adviceFor(from)}`);
      continue;
    }
    for (const [index, { name, as, isType }] of linksOf(node).entries()) {
      if (isNamespacePackage(from) && uses.length && /^(?:default|DS|\*)$/.test(name)) continue;
      const subject = `${/^(?:default|\*)$/.test(name) ? as : name} from "${from}"`;
      const specifier = node.specifiers[index]!;
      // TypeScript drops an import that no value uses.
      const isDroppable = node.type === 'ImportDeclaration' && source.path.endsWith('ts') && !isInTemplate(source, as);
      const values = isDroppable ? referencesTo(source, as, specifier) : [specifier];
      yield at(specifier, `${subject} cannot be moved. ${adviceFor(from, name, isType)}`, isType ? [] : values);
    }
  }
}
