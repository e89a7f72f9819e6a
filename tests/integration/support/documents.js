// Shorthands for JSON:API documents and lists of records.

/** A resource object. `store.push` takes singular types (`post`); the server sends plural ones (`posts`). */
export const resource = (type, id, attributes = {}, relationships = {}) => ({ type, id, attributes, relationships });

/** Relationship objects. */
export const one = (type, id) => ({ data: { type, id } });
export const many = (type, ...list) => ({ data: list.map((id) => ({ type, id })) });
export const link = (related) => ({ links: { related } });

/** Pushes one resource and returns its record. */
export const push = (store, ...parts) => store.push({ data: resource(...parts) });

export const ids = (records) => records.map((record) => record.id);

export const pluck = (records, key) => records.slice().map((record) => record[key]);

export const underscore = (name) => name.replace(/[A-Z]/g, (letter) => `_${letter.toLowerCase()}`).replaceAll('-', '_');
