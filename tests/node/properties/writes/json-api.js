// The server works in bare JSON. This turns that into JSON:API and back.
import { TARGETS } from './facts.js';

const RELATED = { ...TARGETS, tasks: 'task', watchers: 'user' };

const each = (value, map) => (Array.isArray(value) ? value.map(map) : value && map(value));

export const singular = (plural) => plural.slice(0, -1);

export function toResource(type, { id, ...fields }) {
  const resource = { type: `${type}s`, id, attributes: {}, relationships: {} };
  for (const [name, value] of Object.entries(fields)) {
    if (!(name in RELATED)) resource.attributes[name] = value;
    else resource.relationships[name] = { data: each(value, (id) => ({ type: `${RELATED[name]}s`, id })) };
  }
  return resource;
}

/** A `lid` stands where an id would. */
export const idIn = ({ id, lid }) => id ?? lid;

export function fromResource({ id, attributes, relationships = {} }) {
  const related = Object.entries(relationships).map(([name, { data }]) => [name, each(data, idIn)]);
  return { id, ...attributes, ...Object.fromEntries(related) };
}
