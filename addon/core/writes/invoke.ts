import { abortable } from '../adapters/abortable.ts';
import type { RecordState } from '../cache/record-state.ts';
import type { RecordType } from '../cache/record-type.ts';
import { activity } from '../reads/activity.ts';
import { read, type ReadPlan } from '../reads/read.ts';
import { adapterOf, contextOf } from '../requests/context.ts';
import { Operation } from '../requests/operation.ts';
import { identityKey } from '../requests/read-key.ts';
import { snapshotOf } from '../requests/request-capture.ts';
import type { Resource } from '../schema/documents.ts';
import type { InvokeOptions } from '../schema/options.ts';
import { hints } from '../support/hints.ts';
import { Problem } from '../support/problem.ts';
import { saveInterceptors } from './intercept.ts';
import { followSaves } from './queue.ts';
import { send } from './send.ts';
import { Turn } from './turn.ts';

/** A custom action of one record or, with no `state`, of a whole type. */
interface Action {
  type: RecordType;
  state: RecordState | undefined;
  name: string;
  options: InvokeOptions & { method: string };
  /** Its raw answer, once that has come. */
  payload?: unknown;
}

function planFor(action: Action): ReadPlan & Required<Pick<ReadPlan, 'write'>> {
  const { type, state, name, options } = action;
  const { returns, signal, adapterOptions } = options;
  return {
    type,
    signal,
    adapterOptions,
    requestType: returns === 'records' ? 'query' : state?.id ? 'findRecord' : 'queryRecord',
    id: returns === 'record' ? state?.id : null,
    key: identityKey({}),
    isRaw: !returns,
    async ask(operation, adapter) {
      if (state && state.phase !== 'saved')
        throw new Problem(`Cannot invoke '${name}' on ${state}, which is not saved`);
      const snapshot = state ? snapshotOf(state, options) : null;
      await operation.ask(adapter, 'invoke', undefined, type.model, snapshot, name, options);
      action.payload = operation.payload;
    },
    write(operation, document, stamp) {
      const idless = returns === 'record' && state && !state.id ? state : undefined;
      return operation.write(document, stamp, { idless });
    },
  };
}

async function invokeAsWrite(action: Action): Promise<RecordState[]> {
  const { type, state } = action;
  const { cache } = type;
  const turn = new Turn(cache, state ? [state] : [], true, [type]);
  try {
    await turn.waiting;
    if (turn.waiting) turn.checkNotCleared();
    saveInterceptors.of(cache).outbox?.checkAction(state ? [state] : []);

    const plan = planFor(action);
    const operation = (turn.operation = new Operation(type, plan.requestType, plan));
    let states: RecordState[] = [];
    await send(
      [type],
      () => abortable(plan.ask(operation, adapterOf(type)), plan.signal),
      (stamp) => {
        const { failure, redirectedTo } = operation.exchange ?? {};
        if (failure) throw failure;
        if (plan.isRaw || turn.isCleared) return;
        operation.reading(() => {
          const document = operation.normalize();
          if (redirectedTo && !(document.data as Resource | undefined)?.id)
            throw new Problem('It was redirected to something other than a record', hints.redirect);
          cache.batch(() => {
            ({ states } = plan.write(operation, document, stamp));
            if (state) followSaves(state, true);
          });
        });
      },
    );
    return states;
  } finally {
    turn.end();
  }
}

/** Gives an action's raw answer, and the records that were read from it. */
export async function invoke(
  type: RecordType,
  state: RecordState | undefined,
  name: string,
  options: InvokeOptions,
): Promise<{ payload: unknown; states: RecordState[] }> {
  if (![undefined, 'record', 'records'].includes(options.returns))
    throw new Problem(`invoke() cannot return '${options.returns}'`, hints.returns);
  const method = (options.method ?? 'POST').toUpperCase();
  const action: Action = { type, state, name, options: { ...options, method } };

  let states: RecordState[];
  if (method === 'GET') {
    const plan = planFor(action);
    const reading = read(plan);
    activity.read?.(plan, reading);
    ({ states } = await reading);
  } else states = await contextOf(type.cache).whileAlive(invokeAsWrite(action));
  return { payload: action.payload, states: states.filter((found) => found.isLoaded) };
}
