// A request that creates records has an `Idempotency-Key`, if the adapter's server knows those.
import { NetworkError } from '../core/adapters/errors.ts';
import { HTTPAdapter } from '../core/adapters/http-adapter.ts';
import { uniqueName } from '../core/cache/identifiers.ts';
import { adapterOf } from '../core/requests/context.ts';
import { noop } from '../core/support/values.ts';
import type { PendingSave } from '../core/writes/pending-save.ts';
import { ifClaimedBy, newClaim } from './claim.ts';
import type { Entry } from './entry.ts';
import { creates, type EntryRow } from './rows.ts';
import type { StoredEntries } from './stored-entries.ts';

/**
 * Whether a request cannot leave before its key is on disk. Its claim need not say that it has left until then, so a page
 * that closes in between leaves nothing in doubt. An app's own hook might send it some other way.
 */
export function waitsForKey(row: EntryRow | undefined, [save]: PendingSave[]): boolean {
  const adapter = adapterOf(save!.capture.state.type) as HTTPAdapter;
  const isStock =
    adapter.ajax === HTTPAdapter.prototype.ajax && adapter.createRecord === HTTPAdapter.prototype.createRecord;
  return !!adapter.idempotencyKeys && isStock && save!.requestType === 'createRecord' && !row?.idempotency;
}

/** A request that is repeated leaves with the same key and the same body. */
export function addIdempotencyKey(stored: StoredEntries, entry: Entry, [save]: PendingSave[]): void {
  if (!creates(entry.row) || !adapterOf(save!.capture.state.type).idempotencyKeys) return;
  save!.leaving = async (options) => {
    const body = typeof options.body === 'string' ? options.body : undefined;
    const idempotency = entry.row.idempotency ?? { key: uniqueName(), body };
    if (!entry.row.idempotency) {
      const leave = ifClaimedBy(stored.tab, () => ({ idempotency, claim: newClaim(stored.tab, true) }));
      await stored.update(entry, leave).catch(noop);
      if (!entry.row.claim?.hasLeft)
        throw new NetworkError(undefined, 'The request was not sent, since its key could not be stored.');
    }
    options.headers['Idempotency-Key'] = idempotency.key;
    options.body = idempotency.body ?? options.body;
  };
}
