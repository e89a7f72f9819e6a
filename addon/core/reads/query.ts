import { segmentsOf } from '../adapters/nested-path.ts';
import { following } from '../adapters/origins.ts';
import { carrying } from '../adapters/request.ts';
import type { RecordState } from '../cache/record-state.ts';
import type { RecordType } from '../cache/record-type.ts';
import { type FindOptions, joinFields, type QueryOptions } from '../schema/options.ts';
import { Problem } from '../support/problem.ts';
import { clone, type Hash, isHash, kindOf, toArray } from '../support/values.ts';
import { adapterOf } from '../requests/context.ts';
import { forgetAnswer, isFresh, isValid, readAndRemember, recall } from './freshness.ts';
import type { Answer } from '../requests/operation.ts';
import { readKey } from '../requests/read-key.ts';
import { orEmpty, read } from './read.ts';
import { idlessOf, rememberSingular, singularEntry } from '../requests/singular.ts';

/** Hooks delete keys from the query that they are given, and the caller may go on to change its own. */
export function copyOfQuery(type: RecordType, query: unknown): Hash {
  if (!isHash(query)) throw new Problem(`A '${type.name}' query must be an object, not ${kindOf(query)}`, 'query');
  return clone({ ...query }, `The '${type.name}' query`);
}

function planFor(type: RecordType, requestType: 'query' | 'queryRecord', params: Hash, options: QueryOptions) {
  const key = readKey([requestType, type.name, params, options.adapterOptions]);
  return { ...options, type, requestType, key, fields: params.fields as FindOptions['fields'] };
}

/** `result` is the list that will show the answer, which the adapter's hook is given. */
export async function query(
  type: RecordType,
  params: Hash,
  result: unknown[],
  options: QueryOptions = {},
): Promise<Answer> {
  const plan = planFor(type, 'query', params, options);
  const remembered = !options.reload && recall(type, plan.key);
  if (remembered) return remembered;
  const reading = readAndRemember({
    ...plan,
    ask(operation, adapter) {
      const copy = clone(params);
      return operation.ask(adapter, 'query', copy, type.model, copy, result, carrying(operation, options));
    },
  });
  return orEmpty(type.cache, reading, options.signal);
}

export async function queryRecord(
  type: RecordType,
  given: Hash,
  options: QueryOptions = {},
): Promise<RecordState | undefined> {
  const params = copyOfQuery(type, given);
  const plan = planFor(type, 'queryRecord', params, options);
  const isSingular = params.singular === true;
  const segments = isSingular ? segmentsOf(adapterOf(type), { ...options, query: params }) : undefined;
  const { states } =
    (!options.reload && recall(type, plan.key)) ||
    (await readAndRemember({
      ...plan,
      ask: (operation, adapter) =>
        operation.ask(adapter, 'queryRecord', params, type.model, params, carrying(operation, options)),
      write(operation, document, stamp) {
        if (!isSingular) return operation.write(document, stamp);
        const answer = operation.write(document, stamp, { idless: idlessOf(type, segments) });
        rememberSingular(type, segments, answer.states[0], stamp);
        return answer;
      },
    }));
  const state = states[0]?.current;
  return state?.isLoaded ? state : undefined;
}

export async function findSingular(type: RecordType, options: FindOptions = {}): Promise<RecordState | undefined> {
  const adapter = adapterOf(type);
  const known = singularEntry(type, segmentsOf(adapter, options));
  if (known?.state && !options.reload) {
    const { state, stamp } = known;
    const newest = state.stamp!.age > stamp.age ? state.stamp : stamp;
    if (adapter.staleAfter ? isFresh(type, newest) : isValid(type, stamp)) return state;
  }
  const include = toArray(options.include).join();
  const { fields } = options;
  const params = { singular: true, ...(include && { include }), ...(fields && { fields: joinFields(fields) }) };
  forgetAnswer(type, planFor(type, 'queryRecord', params, options).key);
  return queryRecord(type, params, options);
}

/** Fetches a page of a query's result. */
export function fetchPage(type: RecordType, url: string, signal?: AbortSignal): Promise<Answer> {
  const reading = read({
    type,
    signal,
    requestType: 'query',
    key: readKey(['page', type.name, url]),
    ask: (operation, adapter) =>
      following(adapter, url, () => operation.ask(adapter, 'findPage', undefined, type.model, url)),
  });
  return orEmpty(type.cache, reading, signal);
}
