import type * as t from '@babel/types';
import { modulesOf, type Kind } from '../../app/modules-of.ts';
import { lineageOf, membersOf, type Member } from '../../source/lineage-of.ts';
import type { Source } from '../../source/source.ts';
import { accessOf, keyOf, stringOf } from '../../source/syntax.ts';
import type { Project } from '../project.ts';
import { findingAt, type Finding } from './finding.ts';

/** The names that Ember Data left to apps, and what each is to Larder. */
const MEANINGS: Partial<Record<Kind, Record<string, string>>> = {
  adapter: {
    path: 'the template of its URLs',
    timeout: 'the milliseconds after which a request is given up',
    retries: 'how often a failed read is tried again',
    staleAfter: 'the milliseconds for which a read is served from the cache',
    singular: 'whether the model is a singular resource',
    trustedOrigins: 'where else its headers may be sent',
    urlForSingular: 'the URL of a singular resource',
  },
  serializer: { changedOnly: 'whether an update sends only what changed' },
  model: { 'static versionKey': 'the attribute by which older payloads are ignored' },
  service: {
    live: 'a live query',
    invoke: 'a custom action',
    invalidate: 'the way to make cached reads stale',
    subscribe: 'the way to hear of changes',
    findSingular: 'the finder of singular resources',
    peekSingular: 'the singular resource that is loaded',
  },
};

const LIFECYCLE_HOOK = /^(?:ready|didLoad|didCreate|didUpdate|didDelete|becameInvalid|becameError|rolledBack)$/;
/** Each option of jQuery, with the one of `fetch` that takes its place. */
const JQUERY_OPTIONS = new Map([
  ['xhrFields', "credentials: 'include'"],
  ['crossDomain', "credentials: 'include'"],
  ['beforeSend', 'headers'],
]);

/** Members of the app's own that Larder reads in another way than Ember Data did. */
export function* changedMeanings({ tree, config }: Project): Iterable<Finding> {
  for (const kind of Object.keys(MEANINGS) as Kind[]) {
    const lineages = [...modulesOf(kind, tree.paths, config.podFolder)]
      .filter(([name]) => kind !== 'service' || name === 'store')
      .map(([, path]) => lineageOf(tree, tree.get(path)).layers);
    const layers = lineages.flat();

    for (const member of layers.flatMap(membersOf)) {
      const message = messageFor(kind, member);
      if (message) yield findingAt(member.source, member.node.key, message);
    }
    if (kind !== 'adapter') continue;

    for (const lineage of lineages) yield* jQueryOptions(lineage.map(({ source }) => source));
    for (const source of new Set(layers.map((layer) => layer.source))) {
      for (const { left } of source.all('AssignmentExpression')) {
        const { object, name = '' } = accessOf(left) ?? {};
        const message = object?.type === 'ThisExpression' && newMeaningOf(kind, name);
        if (message) yield findingAt(source, left, message);
      }
    }
  }
}

/** `sources` are the files that make one adapter. */
function* jQueryOptions(sources: Source[]): Iterable<Finding> {
  const nameOf = (node: t.Node) => accessOf(node)?.name ?? keyOf(node) ?? '';
  const setsCredentials = sources.some(({ nodes }) => nodes.some((node) => nameOf(node) === 'credentials'));

  for (const source of sources) {
    for (const node of source.nodes) {
      const instead = JQUERY_OPTIONS.get(nameOf(node));
      if (!instead || (setsCredentials && instead.startsWith('credentials'))) continue;
      const advice = `Larder uses fetch: set ${instead} in ajaxOptions.`;
      yield findingAt(source, node, `${nameOf(node)} is an option of jQuery. ${advice}`);
    }
  }
}

function messageFor(kind: Kind, { name, node }: Member): string | undefined {
  const isMethod = node.type === 'ClassMethod' || node.type === 'ObjectMethod' ? node.kind === 'method' : false;
  if (kind === 'model' && isMethod && LIFECYCLE_HOOK.test(name)) {
    return `Larder does not call ${name}(), nor did Ember Data 4. Do this work where the record is loaded or saved.`;
  }
  const named = name === 'defaultSerializer' && 'value' in node ? stringOf(node.value as t.Node) : undefined;
  if (/^-(?:default|rest|json-api)$/.test(named ?? '')) {
    return `Larder does not register the serializer "${named}". Export its class from app/serializers/application.js.`;
  }
  return newMeaningOf(kind, 'static' in node && node.static ? `static ${name}` : name);
}

function newMeaningOf(kind: Kind, name: string): string | undefined {
  const meanings = MEANINGS[kind]!;
  if (!Object.hasOwn(meanings, name)) return undefined;
  const owner = kind === 'service' ? 'store' : kind;
  return `The ${owner}'s "${name}" now has a meaning: ${meanings[name]}. Rename yours, unless you mean that.`;
}
