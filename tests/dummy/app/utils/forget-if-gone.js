import { NotFoundError } from 'ember-larder/adapter/error';

/** A 404 for a saved record means that someone else has deleted it. Tells the store so, and says whether it did. */
export default function forgetIfGone(store, record, error) {
  const isGone = error instanceof NotFoundError && record.id !== null;
  if (isGone) store.pushDeletion(record.constructor.modelName, record.id);
  return isGone;
}
