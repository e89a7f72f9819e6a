import type { Model } from '../core/records/model.ts';
import type { Hash } from '../core/support/values.ts';
import { namedRecords } from './builders.ts';
import { stock } from './stock-methods.ts';
import type { Handler } from './types.ts';

interface Data {
  type: string;
  query: Hash;
  record: { type: string; id: string };
  options?: Hash;
}

/** Runs a builder's request as the store's finder or save, and passes any other on. Every manager ends with it. */
export const LegacyNetworkHandler: Handler = {
  request({ request }, next) {
    const { op, store, url, signal } = request;
    if (!store || url || !request.data) return next(request);
    const { type, query, record, options } = request.data as unknown as Data;
    const finding = { signal, ...options };
    const loaded = () => namedRecords.get(record) ?? store.peekRecord<Model>(record)!;

    switch (op) {
      case 'findRecord':
        return options?.isReloading
          ? stock.reload.call(loaded(), finding)
          : stock.findRecord.call(store, record, finding);
      case 'findAll':
        return stock.findAll.call(store, type, finding);
      case 'query':
      case 'queryRecord':
        return stock[op].call(store, type, query, finding);
      case 'createRecord':
      case 'updateRecord':
      case 'deleteRecord':
        return stock.saveRecord.call(store, loaded(), options);
      default:
        return next(request);
    }
  },
};
