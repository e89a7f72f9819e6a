import type { Document } from '../core/schema/documents.ts';
import { type Hash, isHash, toArray } from '../core/support/values.ts';
import type { Handler } from './types.ts';

const isResource = (value: unknown): boolean => isHash(value) && typeof value.type === 'string' && 'id' in value;

/** Pushes the JSON:API answer to a store's request for a URL, and puts the records in the place of its `data`. */
export const CacheHandler: Handler = {
  request({ request }, next) {
    const { store, url } = request;
    if (!store || !url) return next(request);
    return next(request).then((result) => {
      const content = result.content as Hash | null;
      if (!content?.data || !toArray(content.data).every(isResource) || store.isDestroying) return result;
      return { ...result, content: { ...content, data: store.push(content as Document) } };
    });
  },
};
