import assert from 'node:assert/strict';

const { compare } = new Intl.Collator();

function order(a, b) {
  if (a == null || b == null) return (b == null) - (a == null);
  return typeof a === 'string' ? compare(a, b) : a - b;
}

const matches = (value, wanted) => {
  if (typeof wanted === 'function') return wanted(value);
  return Array.isArray(value) ? value.includes(wanted) : (value ?? null) === wanted;
};

/** Compares a live query with a plain filter and stable sort of `peekAll`. */
export function checkLive(store, { type, options, list }) {
  const { where = {}, sortBy = [], limit, saved } = options;
  const byKeys = (a, b) =>
    sortBy.reduce((result, key) => {
      const name = key.replace('-', '');
      return result || order(a[name], b[name]) * (name === key ? 1 : -1);
    }, 0);
  const expected = store
    .peekAll(type)
    .filter((record) => !record.isDeleted && record.isNew !== saved)
    .filter((record) => Object.entries(where).every(([name, wanted]) => matches(record[name], wanted)))
    .sort(byKeys)
    .slice(0, limit);
  const isSame = (a, b) => a.length === b.length && b.every((record, index) => a[index] === record);
  if (isSame(list, expected) && isSame(list.slice(1, 3), expected.slice(1, 3))) return;
  const keys = (records) => records.map(({ key }) => key);
  assert.fail(`A live query by [${Object.keys(where)}] and [${sortBy}] is [${keys(list)}], not [${keys(expected)}]`);
}
