/** What the user calls a record, whatever its model. */
export default function nameOf(record) {
  return record.title ?? record.name ?? record.workspace;
}
