import { Model } from '../core/records/model.ts';
import { Store } from '../core/store/store.ts';

const { findRecord, findAll, query, queryRecord, saveRecord, destroy } = Store.prototype;

/**
 * The methods as they are without handlers. A request must not call the store's own, which would send it through the
 * handlers again, or through an override that has made this very request.
 */
export const stock = {
  findRecord,
  findAll,
  query,
  queryRecord,
  saveRecord,
  destroy,
  reload: Model.prototype.reload,
} as unknown as Record<
  'findRecord' | 'findAll' | 'query' | 'queryRecord' | 'saveRecord' | 'destroy' | 'reload',
  (this: object, ...args: unknown[]) => Promise<unknown>
>;
