import { segmentsOf } from '../adapters/nested-path.ts';
import { following } from '../adapters/origins.ts';
import { carrying } from '../adapters/request.ts';
import type { RecordState } from '../cache/record-state.ts';
import type { RecordType } from '../cache/record-type.ts';
import { adapterOf } from '../requests/context.ts';
import type { Answer } from '../requests/operation.ts';
import { readKey } from '../requests/read-key.ts';
import { idlessOf, rememberSingular, singularEntry } from '../requests/singular.ts';
import { type FindOptions, joinFields, type QueryOptions } from '../schema/options.ts';
import { hints } from '../support/hints.ts';
import { Problem } from '../support/problem.ts';
import { clone, type Hash, isHash, kindOf, toArray } from '../support/values.ts';
import { forgetAnswer, isFresh, isValid, readAndRemember, recall } from './freshness.ts';
import { intercept, interceptAnswer } from './intercept.ts';
import { orEmpty, read, type ReadPlan } from './read.ts';

/** Hooks delete keys from the query that they are given, and the caller may go on to change its own. */
export function copyOfQuery(type: RecordType, query: unknown): Hash {
  if (!isHash(query)) throw new Problem(`A '${type.name}' query must be an object, not ${kindOf(query)}`, hints.query);
  return clone({ ...query }, `The '${type.name}' query`);
}

function questionOf(type: RecordType, requestType: 'query' | 'queryRecord', params: Hash, options: QueryOptions) {
  const key = readKey([requestType, type.name, params, options.adapterOptions]);
  return { ...options, type, requestType, key, fields: params.fields as FindOptions['fields'] };
}

function recallOrRead(plan: ReadPlan): Promise<Answer> {
  const remembered = !plan.reload && recall(plan.type, plan.key);
  return remembered ? Promise.resolve(remembered) : readAndRemember(plan);
}

/** `result` is the list that will show the answer, which the adapter's hook is given. */
const planForList = (type: RecordType, params: Hash, result: unknown[], options: QueryOptions): ReadPlan => ({
  ...questionOf(type, 'query', params, options),
  ask(operation, adapter) {
    const copy = clone(params);
    return operation.ask(adapter, 'query', copy, type.model, copy, result, carrying(operation, options));
  },
});

export function query(type: RecordType, params: Hash, result: unknown[], options: QueryOptions = {}): Promise<Answer> {
  const plan = planForList(type, params, result, options);
  const reading = interceptAnswer(plan, () => recallOrRead(plan));
  return orEmpty(type.cache, reading, options.signal);
}

function planForRecord(type: RecordType, given: Hash, options: QueryOptions): ReadPlan {
  const params = copyOfQuery(type, given);
  const isSingular = params.singular === true;
  const segments = isSingular ? segmentsOf(adapterOf(type), { ...options, query: params }) : undefined;
  return {
    ...questionOf(type, 'queryRecord', params, options),
    singular: isSingular ? { segments } : undefined,
    ask: (operation, adapter) =>
      operation.ask(adapter, 'queryRecord', params, type.model, params, carrying(operation, options)),
    write(operation, document, stamp) {
      if (!isSingular) return operation.write(document, stamp);
      const answer = operation.write(document, stamp, { idless: idlessOf(type, segments) });
      rememberSingular(type, segments, answer.states[0], stamp);
      return answer;
    },
  };
}

function recordIn({ states }: Answer): RecordState | undefined {
  const state = states[0]?.current;
  return state?.isLoaded ? state : undefined;
}

export async function queryRecord(
  type: RecordType,
  params: Hash,
  options: QueryOptions = {},
): Promise<RecordState | undefined> {
  const plan = planForRecord(type, params, options);
  return recordIn(await interceptAnswer(plan, () => recallOrRead(plan)));
}

export function findSingular(type: RecordType, options: FindOptions = {}): Promise<RecordState | undefined> {
  const adapter = adapterOf(type);
  const include = toArray(options.include).join();
  const { fields } = options;
  const params = { singular: true, ...(include && { include }), ...(fields && { fields: joinFields(fields) }) };
  const plan = planForRecord(type, params, options);
  const request = () => readAndRemember(plan).then(recordIn);
  const ask = async () => {
    const known = singularEntry(type, segmentsOf(adapter, options));
    if (known?.state && !options.reload) {
      const { state, stamp } = known;
      const newest = state.stamp!.age > stamp.age ? state.stamp : stamp;
      if (adapter.staleAfter ? isFresh(type, newest) : isValid(type, stamp)) return state;
    }
    forgetAnswer(type, plan.key);
    return request();
  };
  return intercept(plan, { ask, request, take: recordIn });
}

/** The query for the page after `answer`, if the adapter can tell of one. */
export function nextQueryOf(type: RecordType, params: Hash, answer: Answer): Hash | undefined {
  const { meta = {}, length = answer.states.length } = answer;
  const next = adapterOf(type).queryForNextPage?.(clone(params), { meta, length });
  return next ? copyOfQuery(type, next) : undefined;
}

/** Fetches a page of a query's result, by its URL or its query. None is remembered, since it must fit those before it. */
export function fetchPage(
  type: RecordType,
  page: string | Hash,
  result: unknown[],
  options: QueryOptions,
): Promise<Answer> {
  const { signal } = options;
  const plan: ReadPlan = isHash(page)
    ? planForList(type, page, result, options)
    : {
        type,
        signal,
        requestType: 'query',
        key: readKey(['page', type.name, page]),
        ask: (operation, adapter) =>
          following(adapter, page, () => operation.ask(adapter, 'findPage', undefined, type.model, page)),
      };
  const reading = interceptAnswer({ ...plan, isPage: true }, () => read(plan));
  return orEmpty(type.cache, reading, signal);
}
