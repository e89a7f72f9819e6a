import { NotFoundError } from '../core/adapters/errors.ts';
import type { Field } from '../core/cache/field.ts';
import { refetch } from '../core/reads/reload.ts';
import { adapterOf } from '../core/requests/context.ts';
import { Operation } from '../core/requests/operation.ts';
import type { RequestCapture } from '../core/requests/request-capture.ts';
import type { Identifier, Resource } from '../core/schema/documents.ts';
import { toId } from '../core/support/values.ts';
import type { ServerState } from './overlay/server-state.ts';

/** Reads what the server has of the record that `captureOf` captures. */
export async function readCurrent(server: ServerState, captureOf: () => RequestCapture): Promise<void> {
  const { state, snapshot } = captureOf();
  if (!server.deletions.of(state)) {
    try {
      return void (await refetch(state, { adapterOptions: snapshot.adapterOptions }));
    } catch (error) {
      // To be deleted during the read makes it fail as if the server lacked it.
      if (!server.deletions.of(state)) throw error;
    }
  }
  await readDeleted(server, captureOf());
}

/** The store would ignore the answer for a record that a later entry deletes, so its stand-in takes that in. */
async function readDeleted(server: ServerState, { state, snapshot }: RequestCapture): Promise<void> {
  const { type, id } = state;
  const { adapterOptions } = snapshot;
  if (!id) return;
  const operation = new Operation(type, 'findRecord', { id, adapterOptions });
  await operation.ask(adapterOf(type), 'findRecord', snapshot, type.model, id, snapshot);
  const resource = operation.reading(() => operation.normalize()).data as Resource | undefined;
  if (!resource) throw new NotFoundError();
  const { attributes, relationships } = resource;
  const stamp = type.cache.timeline.stamp();
  type.cache.batch(() => {
    state.stamp = stamp;
    server.received(server.shownAs(state), { ...resource, relationships: undefined }, stamp);
    for (const field of type.attributes)
      if (attributes?.[field.name] !== undefined) field.receive(state, attributes[field.name], stamp);
    for (const field of type.relationships) {
      const data = relationships?.[field.name]?.data as Identifier | null | undefined;
      if (!field.many && data !== undefined)
        state.saved[field.slot] = data && field.typeNamed(data.type).stateFor(toId(data.id)!);
    }
  });
}

/** Keeps a request from carrying those of the fields that it does not change, whose values may be stale. */
export function withhold(capture: RequestCapture, fields: Iterable<Field>): void {
  for (const field of fields) if (!capture.changeOf(field)) (capture.withheld ??= new Set()).add(field);
}
