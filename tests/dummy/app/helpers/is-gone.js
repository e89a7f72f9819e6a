/** Whether `record` has left the store: deleted for good, or no longer listed by the server. */
export default function isGone(record) {
  return record.isEmpty || (record.isDeleted && !record.hasDirtyAttributes);
}
