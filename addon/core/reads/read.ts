import type { Adapter } from '../adapters/adapter.ts';
import { AbortError } from '../adapters/errors.ts';
import type { Cache } from '../cache/cache.ts';
import type { RelationshipLinks } from '../cache/links.ts';
import type { RecordType } from '../cache/record-type.ts';
import type { Stamp } from '../cache/timeline.ts';
import type { Document, RequestType } from '../schema/documents.ts';
import type { FindOptions } from '../schema/options.ts';
import { type Hash, noop } from '../support/values.ts';
import { requestAdvisor, type Subject } from '../requests/advice.ts';
import { adapterOf, contextOf } from '../requests/context.ts';
import { type Answer, Operation } from '../requests/operation.ts';
import { activity } from './activity.ts';
import { watched } from './intercept.ts';

/** What sets one kind of read apart from the others. */
export interface ReadPlan extends Pick<FindOptions, 'signal' | 'reload' | 'adapterOptions' | 'fields'> {
  /** The model whose serializer reads the answer. */
  type: RecordType;
  requestType: RequestType;
  id?: string | null;
  /** Equal for reads that ask the same thing. */
  key: string;
  /** Whether it fills a relationship, rather than being a finder's. */
  isRelated?: boolean;
  /** Whether it asks for a later page of a query. */
  isPage?: boolean;
  /** The relationship whose link it follows. */
  links?: RelationshipLinks;
  /** For a singular resource: the segments of the path that it is nested under. */
  singular?: { segments: Hash | undefined };
  /** The type's own, unless given. */
  adapter?: Adapter;
  /** Whether its payload is only for the caller, and nothing of it for the cache. */
  isRaw?: boolean;
  /** Calls the adapter, by `operation.ask`. */
  ask(operation: Operation, adapter: Adapter): Promise<unknown>;
  /** Wraps `operation.write`, for a read that must check the document first, or has more to change. */
  write?(operation: Operation, document: Document, stamp: Stamp): Answer;
}

/** Every read goes through here. */
export function read(plan: ReadPlan): Promise<Answer> {
  const { type, key, signal, reload, adapter = adapterOf(type) } = plan;
  const context = contextOf(type.cache);

  // 1. Join an equal read, or else begin one, which gives it its age.
  const answering = context.reads.share({ key, adapter, signal, reload }, async (running) => {
    const operation = new Operation(type, plan.requestType, { ...plan, signal: running.signal, send: running.send });
    // 2. The adapter fetches a payload.
    await plan.ask(operation, adapter);
    const { stamp } = running;
    if (plan.isRaw) return { states: [], stamp };
    return operation.reading(() => {
      // 3. The serializer makes a document of it.
      const document = operation.normalize();
      // 4. The cache takes what is not outdated, and its records hear of that once.
      activity.answer?.(plan);
      return type.cache.batch(() => plan.write?.(operation, document, stamp) ?? operation.write(document, stamp));
    });
  });
  return context.whileAlive(watched(plan, answering));
}

/** A list that was being read when the store was emptied is empty. */
export async function orEmpty(cache: Cache, reading: Promise<Answer>, signal?: AbortSignal): Promise<Answer> {
  const context = contextOf(cache);
  const { clearedAt } = context;
  try {
    return await reading;
  } catch (error) {
    if (context.clearedAt === clearedAt || signal?.aborted) throw error;
    return { states: [], stamp: cache.timeline.stamp() };
  }
}

/** Runs a finder, whose every failure is a rejection. One that the store's own end causes is nobody's to handle. */
export function finder<T>(cache: Cache, signal: AbortSignal | undefined, find: () => Promise<T>): Promise<T> {
  const context = contextOf(cache);
  if (context.isTornDown) return new Promise(noop);
  const found = (async () => {
    try {
      if (signal?.aborted || context.isDestroyed) throw new AbortError();
      return await find();
    } catch (error) {
      if (context.isDestroyed) void Promise.resolve().then(() => found.catch(noop));
      throw error;
    }
  })();
  return found;
}

export function inBackground(subject: Subject, reading: Promise<unknown>): void {
  reading.catch((error: unknown) => requestAdvisor?.warnOfFailure(subject, error));
}
