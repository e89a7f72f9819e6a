const FLAGS = ['isNew', 'isDeleted', 'isSaving', 'isValid', 'isError', 'hasDirtyAttributes'];

export const relationshipsOf = (record) => [...record.constructor.relationshipsByName.values()];

const referenceTo = (record, { kind, name }) => record[kind](name);

/** The ids in a relationship, loaded or not. A new record's is `null`. */
function idsIn(record, meta) {
  const reference = referenceTo(record, meta);
  return meta.kind === 'hasMany' ? reference.ids() : reference.identifier ? [reference.id()] : [];
}

/** All that an app can see of these records without making a request, as `{ 'task1.name': 'Paint', ... }`. */
export function observe(store, types) {
  const seen = {};
  for (const type of types) {
    const records = store.peekAll(type).slice();
    seen[`peekAll(${type})`] = records.map(({ key }) => key);
    for (const record of records) {
      const note = (what, value) => (seen[`${record.key}.${what}`] = value);
      for (const name of ['id', 'name', 'rank', ...FLAGS]) note(name, record[name]);
      note('changedAttributes()', Object.entries(record.changedAttributes()).sort());
      note('errors', record.errors.messages.slice());
      for (const meta of relationshipsOf(record)) {
        note(`${meta.name} ids`, idsIn(record, meta));
        const value = meta.options.async ? referenceTo(record, meta).value() : record[meta.name];
        note(meta.name, meta.kind === 'hasMany' ? (value?.map(({ key }) => key) ?? []) : (value?.key ?? null));
      }
    }
  }
  return seen;
}
