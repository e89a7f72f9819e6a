// One request of https://jsonapi.org/ext/atomic, and its results.
import type { Adapter, AtomicWrite } from '../../core/adapters/adapter.ts';
import { AdapterError, describeRequest } from '../../core/adapters/errors.ts';
import { bodyFor, optionsFor } from '../../core/adapters/http-adapter.ts';
import type { JSONAPIAdapter } from '../../core/adapters/json-api.ts';
import { during, exchanges, type Request } from '../../core/adapters/request.ts';
import type { RecordType } from '../../core/cache/record-type.ts';
import { adapterOf } from '../../core/requests/context.ts';
import type { Store } from '../../core/schema/public-types.ts';
import { payloadKeyOf } from '../../core/serializers/field-options.ts';
import type { JSONAPISerializer } from '../../core/serializers/json-api.ts';
import { Problem } from '../../core/support/problem.ts';
import { type Hash, isHash, kindOf } from '../../core/support/values.ts';

const MEDIA_TYPE = 'application/vnd.api+json;ext="https://jsonapi.org/ext/atomic"';

/** The adapter that sends the request: that of the first type. Throws unless the others would send it to the same place. */
export function adapterForAll(types: RecordType[]): Adapter {
  const urls = types.map((type) => {
    const adapter: Adapter & { urlForOperations?(): string } = adapterOf(type);
    if (!adapter.urlForOperations && !adapter.performOperations)
      throw new Problem(`Cannot save a '${type.name}' atomically: its adapter is not a JSON:API one`);
    return adapter.urlForOperations?.();
  });
  const stray = types.find((_, index) => urls[index] !== urls[0]);
  if (stray) {
    throw new Problem(
      `Cannot save a '${types[0]!.name}' and a '${stray.name}' in one request: their adapters differ in urlForOperations()`,
    );
  }
  return adapterOf(types[0]!);
}

function operationOf(store: Store, { requestType, snapshot, only }: AtomicWrite): Hash {
  const { modelName, id, isNew, type: model } = snapshot;
  const serializer = store.serializerFor<JSONAPISerializer>(modelName);
  // A singular resource may have no id to be named by.
  const target = !id &&
    !isNew && {
      href: store.adapterFor<JSONAPIAdapter>(modelName).buildURL(modelName, null, snapshot, requestType),
    };
  if (requestType === 'deleteRecord')
    return { op: 'remove', ...(target || { ref: { type: serializer.payloadKeyFromModelName(modelName), id } }) };

  const { data } = bodyFor(store, model, snapshot, { includeId: true });
  if (!isHash(data) || !data.type)
    throw new Problem(`Cannot save a '${modelName}' atomically: its serializer does not write JSON:API`);
  const lid = !id && isNew && { lid: snapshot.identifier.lid };
  if (!only) return { op: requestType === 'createRecord' ? 'add' : 'update', ...target, data: { ...data, ...lid } };

  const identifier = { type: data.type, ...(lid || { id }) };
  const keys = only.map((name) => payloadKeyOf(serializer, model.relationshipsByName.get(name)!, 'serialize'));
  const relationships = Object.entries(data.relationships ?? {}).filter(([key]) => keys.includes(key));
  // It has no `ref`, which is optional, and which some servers take to name a relationship.
  return { op: 'update', data: { ...identifier, relationships: Object.fromEntries(relationships) } };
}

/** Some servers give no result for a removal. They have done it all, so to refuse that would have a retry do it twice. */
function lineUp(results: unknown[], operations: Hash[]): unknown[] {
  if (results.length !== operations.filter(({ op }) => op !== 'remove').length) return results;
  let next = 0;
  return operations.map(({ op }) => (op === 'remove' ? {} : results[next++]));
}

/** What is wrong with an answer, if anything. One with no document says that no operation has anything to report. */
function faultOf(payload: unknown, operations: Hash[], exchange: Request['exchange']): string | undefined {
  const { 'atomic:results': results, meta, jsonapi, links, ...rest } = isHash(payload) ? payload : ({} as Hash);
  if (Array.isArray(results)) {
    const isComplete = lineUp(results, operations).length === operations.length;
    return isComplete ? undefined : `It has ${results.length} results for ${operations.length} operations`;
  }
  if (exchange?.redirectedTo) return 'It was redirected';
  if (rest.errors) return 'It holds errors, not results';
  const isEmpty = !payload || (isHash(payload) && results === undefined && !Object.keys(rest).length);
  return isEmpty ? undefined : `It is ${kindOf(payload)} with no list of 'atomic:results'`;
}

/** Resolves with a result for each write, in order. The list is empty if the server had nothing to report. */
export async function sendOperations(
  adapter: Adapter,
  store: Store,
  writes: Iterable<AtomicWrite>,
  request: Request,
): Promise<unknown[]> {
  if (adapter.performOperations) return adapter.performOperations(store, writes);

  const http = adapter as JSONAPIAdapter;
  const operations = Array.from(writes, (write) => operationOf(store, write));
  const body = { 'atomic:operations': operations };
  const headers = { 'Content-Type': MEDIA_TYPE, Accept: MEDIA_TYPE };
  const payload = await during(request, body, () =>
    http.ajax(http.urlForOperations(), 'POST', { ...optionsFor(body, body), headers }),
  );

  const exchange = exchanges.get(payload as object) ?? request.exchange;
  const { 'atomic:results': results, errors } = (payload ?? {}) as Hash;
  if (exchange?.failure && !results) throw exchange.failure;
  const fault = faultOf(payload, operations, exchange);
  if (!fault) return Array.isArray(results) ? lineUp(results, operations) : [];
  const message = `Cannot use the answer to ${exchange ? describeRequest(exchange) : 'the operations'}: ${fault}.`;
  throw Object.assign(new AdapterError(Array.isArray(errors) ? errors : undefined, message), exchange);
}
