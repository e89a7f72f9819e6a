import { segmentsOf } from '../adapters/nested-path.ts';
import { QueryList } from '../lists/query-list.ts';
import { batch } from '../records/changes.ts';
import { recordFor } from '../records/materialize.ts';
import type { Model } from '../records/model.ts';
import type { RecordType } from '../records/record-type.ts';
import { Problem } from '../support/problem.ts';
import { clone, type Hash, isHash, kindOf } from '../support/values.ts';
import { adapterOf, Operation, orEmpty } from './answers.ts';
import { recall, runRemembered } from './freshness.ts';
import type { QueryOptions } from './options.ts';
import { readKey } from './read-key.ts';
import { carrying } from './request.ts';
import { idlessOf, rememberSingular } from './singular.ts';

/** Hooks delete keys from the query that they are given, and the caller may go on to change its own. */
function copyOf(type: RecordType, query: Hash): Hash {
  if (!isHash(query)) throw new Problem(`A '${type.name}' query must be an object, not ${kindOf(query)}`, 'query');
  return clone({ ...query }, `The '${type.name}' query`);
}

export async function query(type: RecordType, given: Hash, options: QueryOptions = {}): Promise<Model[]> {
  const params = copyOf(type, given);
  const { adapterOptions } = options;
  const key = readKey(['query', type.name, params, adapterOptions]);
  const fetch = (signal?: AbortSignal) => {
    const reading = runRemembered(type, key, { signal }, async (read) => {
      const copy = clone(params);
      const operation = new Operation(type, 'query', null, read.signal, adapterOptions);
      await operation.ask(adapterOf(type), 'query', copy, type.model, copy, list.proxy, carrying(operation, options));
      return operation.accept(read);
    });
    return orEmpty(type.cache, reading, signal);
  };
  const list: QueryList = new QueryList(type, params, fetch);
  list.take((!options.reload && recall(type, key)) || (await fetch(options.signal)));
  return list.proxy;
}

export async function queryRecord(type: RecordType, given: Hash, options: QueryOptions = {}): Promise<Model | null> {
  const params = copyOf(type, given);
  const { adapterOptions } = options;
  const key = readKey(['queryRecord', type.name, params, adapterOptions]);
  const { states } =
    (!options.reload && recall(type, key)) ||
    (await runRemembered(type, key, options, async (read) => {
      const adapter = adapterOf(type);
      const isSingular = params.singular === true;
      const segments = isSingular ? segmentsOf(adapter, { query: params, adapterOptions }) : undefined;
      const operation = new Operation(type, 'queryRecord', null, read.signal, adapterOptions);
      await operation.ask(adapter, 'queryRecord', params, type.model, params, carrying(operation, options));
      if (!isSingular) return operation.accept(read);
      return batch(() => {
        const answer = operation.accept(read, { idless: idlessOf(type, segments) });
        rememberSingular(type, segments, answer.states[0], read.stamp);
        return answer;
      });
    }));
  const state = states[0]?.extras?.mergedInto ?? states[0];
  return state?.isLoaded ? recordFor(state) : null;
}
