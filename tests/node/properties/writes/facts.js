// The server, the user and the store are all told as facts: `t1.name` is 'Mow', `t1.project` is 'p2'.
// A record is known by a key that never changes, since it gets its id late, and may get one that another had.
// A fact that nothing has set is `null`.

const TYPES_BY_LETTER = { p: 'project', t: 'task', u: 'user' };

/** Where the user edits. */
export const PLACES = ['store', 'draft'];

export const TYPES = Object.values(TYPES_BY_LETTER);

/** By type: the fields that hold one value. `city`, `contact` and `links` are inside fragments. */
export const FIELDS = {
  project: ['name', 'note', 'owner', 'city', 'contact', 'links'],
  task: ['name', 'note', 'project'],
  user: ['name', 'note', 'favorite'],
};

/** The fields whose value is a key, with its type. */
export const TARGETS = { owner: 'user', contact: 'user', project: 'project', favorite: 'project' };

export const typeOf = (key) => TYPES_BY_LETTER[key[0]];

const parts = new Map();

/** A task's `watchers` are a fact for each user: `t1.watchers.u2` is `true`. Whether it exists is `t1.exists`. */
export function partsOf(fact) {
  if (!parts.has(fact)) {
    const [key, field, member] = fact.split('.');
    parts.set(fact, { key, field, member });
  }
  return parts.get(fact);
}

/** The record that a fact names, besides its own. */
export function targetOf(fact, value) {
  const { field, member } = partsOf(fact);
  return member ?? (field in TARGETS ? value : null);
}

/** Every fact about a record, but whether it exists. */
export function factsOf(key, allKeys) {
  const users = typeOf(key) === 'task' ? allKeys.filter((other) => typeOf(other) === 'user') : [];
  return [...FIELDS[typeOf(key)], ...users.map((user) => `watchers.${user}`)].map((field) => `${key}.${field}`);
}
