// A link is fetched by its owner's adapter, and read by the related model's serializer.
import { following } from '../adapters/origins.ts';
import { Capture } from '../records/capture.ts';
import { batch } from '../records/changes.ts';
import { membersOf } from '../relationships/graph.ts';
import type { Loader } from '../relationships/loader.ts';
import { setSaved, setSavedEdge } from '../relationships/server-edges.ts';
import { Problem } from '../support/problem.ts';
import { adapterOf, type Answer, Operation, orEmpty } from './answers.ts';
import type { FindOptions } from './options.ts';
import { readKey } from './read-key.ts';

type Ask = (operation: Operation) => Promise<unknown>;

function follow(
  loader: Loader,
  url: string,
  options: FindOptions,
  ask: Ask,
  apply: (answer: Answer) => void,
): Promise<Answer> {
  const { state, field } = loader;
  const { cache } = state.type;
  const { signal, adapterOptions } = options;
  const reading = cache.reads.run(readKey([loader, url, adapterOptions]), signal, async (read) => {
    // A polymorphic relationship may name a type that has no model.
    const type =
      (field.meta.options.polymorphic && !cache.catalog.find(field.meta.type) && state.type) ||
      cache.catalog.type(field.meta.type, field);
    const operation = new Operation(type, field.linkRequest, null, read.signal, adapterOptions);
    await following(adapterOf(state.type), url, () => ask(operation));
    return batch(() => {
      const answer = operation.accept(read, { into: field }, (document) => {
        // Only an empty body, `null` or `[]` says that the relationship is empty.
        if (document.data === undefined && operation.payload) throw new Problem("It has no 'data'", 'shape');
        return document;
      });
      if (state.extras?.loaders?.get(field) === loader) {
        apply(answer);
        loader.announce();
      }
      return answer;
    });
  });
  return field.many ? orEmpty(cache, reading, signal) : reading;
}

export function fetchLink(loader: Loader, link: string, options: FindOptions = {}): Promise<Answer> {
  const { state, field } = loader;
  const ask: Ask = (operation) => {
    const { snapshot } = new Capture(state, options);
    return operation.ask(adapterOf(state.type), operation.requestType, snapshot, snapshot, link, field.meta);
  };
  return follow(loader, link, options, ask, ({ states, stamp, meta, links, next }) => {
    if (loader.link !== link) return;
    if (state.type.cache.timeline.allows(state, field, stamp)) {
      loader.meta = meta ?? loader.meta;
      loader.links = { ...loader.links, ...links, related: loader.links!.related };
      loader.next = next;
      loader.paged = next ? states : [];
    }
    loader.isStale = false;
    setSaved(state, field, states, stamp);
  });
}

export function fetchLinkPage(loader: Loader, url: string, options: FindOptions = {}): Promise<Answer> {
  const { state, field } = loader;
  const ask: Ask = (operation) =>
    operation.ask(adapterOf(state.type), 'findPage', undefined, operation.type.model, url);
  return follow(loader, url, options, ask, ({ states, stamp, meta, next }) => {
    if (loader.next !== url) return;
    loader.meta = meta ?? loader.meta;
    loader.next = next;
    for (const other of states) setSavedEdge(state, field, other, true, stamp);
    // An inverse may have named some of this page's members early.
    if (loader.paged.length) membersOf(state, field).reorderSaved((loader.paged = loader.paged.concat(states)));
  });
}
