import { NotFoundError } from '../core/adapters/errors.ts';
import { write } from '../core/cache/write.ts';
import { refetch } from '../core/reads/reload.ts';
import { adapterOf } from '../core/requests/context.ts';
import { Operation } from '../core/requests/operation.ts';
import type { RequestCapture } from '../core/requests/request-capture.ts';
import { sameOrder } from '../core/support/values.ts';
import type { Display } from './display.ts';
import type { Layer } from './overlay/layer.ts';
import type { ServerState } from './overlay/server-state.ts';

/** Reads what the server has of the record that `captureOf` captures. */
export async function readCurrent({ entries, overlay }: Display, captureOf: () => RequestCapture): Promise<void> {
  const layers = () => entries.about(overlay.server.shownAs(captureOf().state)).map(({ layer }) => layer);
  let before: Set<Layer>;
  // A change that comes or goes during the read counts as newer, and so hides a part of the answer.
  do {
    before = new Set(layers());
    await readOnce(overlay.server, captureOf);
  } while (!sameOrder(before, layers()));
}

async function readOnce(server: ServerState, captureOf: () => RequestCapture): Promise<void> {
  const { state, snapshot } = captureOf();
  if (!server.deletions.of(state)) {
    try {
      return void (await refetch(state, { adapterOptions: snapshot.adapterOptions }));
    } catch (error) {
      // To be deleted during the read makes it fail as if the server lacked it.
      if (!server.deletions.of(state)) throw error;
    }
  }
  await readDeleted(captureOf());
}

/** A finder would fail for a record that a later entry deletes. Its stand-in takes the answer in. */
async function readDeleted({ state: { type, id }, snapshot }: RequestCapture): Promise<void> {
  const { adapterOptions } = snapshot;
  if (!id) return;
  const operation = new Operation(type, 'findRecord', { id, adapterOptions });
  await operation.ask(adapterOf(type), 'findRecord', snapshot, type.model, id, snapshot);
  const { data } = operation.reading(() => operation.normalize());
  if (!data) throw new NotFoundError();
  write(type.cache, { data }, type.cache.timeline.stamp());
}

/** Keeps a request from carrying the fields that it does not change, whose values may be stale. */
export function withhold(capture: RequestCapture): void {
  for (const field of capture.state.type.fields.values())
    if (!capture.changeOf(field)) (capture.withheld ??= new Set()).add(field);
}
