import { adapterOf } from '../core/requests/context.ts';
import { Operation } from '../core/requests/operation.ts';
import type { PendingSave } from '../core/writes/pending-save.ts';
import { rehearse } from './describe.ts';

/** Returns whether the adapter has found the record. Its payload then stands for the answer to the create. */
export async function askForCreated(save: PendingSave): Promise<boolean> {
  const { snapshot, state } = save.capture;
  const operation = new Operation(state.type, 'createRecord', { adapterOptions: snapshot.adapterOptions });
  await operation.ask(adapterOf(state.type), 'findCreated', snapshot, state.type.model, snapshot);
  if (operation.payload == null) return false;
  operation.exchange = undefined;
  save.turn.operation = operation;
  rehearse(save);
  return true;
}
