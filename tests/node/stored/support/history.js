// Random histories of what a server says to a store, and of what the app does with it.
import fc from 'fast-check';
import { attr, belongsTo, hasMany, JSONAPIAdapter, Model, NetworkError, Store } from '../../../../dist/core/index.js';
import { Fragment, fragmentArray } from '../../../../dist/fragments/index.js';

const IDS = ['1', '2', '3'];
const one = (type, inverse, async = false) => ({ type, inverse, async });
const many = (type, inverse, async = false) => ({ type, inverse, async, isMany: true });

export const SIDES = {
  project: { tasks: many('task', 'project'), notes: many('note', null, true), lead: one('user', 'led', true) },
  task: { project: one('project', 'tasks'), watchers: many('user', 'watched', true), note: one('note', null) },
  user: { watched: many('task', 'watchers'), led: one('project', 'lead') },
  note: {},
};
export const TYPES = Object.keys(SIDES);

const VALUES = {
  title: fc.constantFrom('a', 'b', '', null, '</script>'),
  at: fc.constantFrom('2025-03-09T14:30:00.000Z', '2025-03-09T14:30:00.123456Z', 'no date', null),
  data: fc.constantFrom({ $: 'date', value: 1 }, [1, [2]], -0, null),
  steps: fc.constantFrom([], [{ text: 'x' }], [{ text: 'y' }, { text: 'z' }], null),
};

const declare = ({ type, isMany, ...options }) => (isMany ? hasMany : belongsTo)(type, options);
const mapValues = (hash, change) => Object.fromEntries(Object.entries(hash).map(([key, v]) => [key, change(v, key)]));

/** A store whose server gives `server.next`, and cannot be reached while there is none. */
export function createPage() {
  const server = { next: undefined, sent: [] };
  const Adapter = JSONAPIAdapter.extend({
    async ajax(url, method, options) {
      if (!server.next) throw new NetworkError();
      server.sent.push(options?.data);
      return structuredClone(server.next.body);
    },
  });
  const attributes = () => ({ title: attr('string'), at: attr('date'), data: attr(), steps: fragmentArray('step') });
  const models = mapValues(SIDES, (sides) => Model.extend({ ...attributes(), ...mapValues(sides, declare) }));
  const step = Fragment.extend({ text: attr('string') });
  return { server, store: new Store({ models: { ...models, step }, adapters: { application: Adapter } }) };
}

const id = fc.constantFrom(...IDS);
const type = fc.constantFrom(...TYPES);
const some = (arbitraries) => fc.record(arbitraries, { requiredKeys: [], noNullPrototype: true });

function side({ type, isMany, async }) {
  const identifier = id.map((id) => ({ type, id }));
  const data = isMany ? fc.uniqueArray(identifier, { selector: ({ id }) => id, maxLength: 3 }) : fc.option(identifier);
  const links = fc.constantFrom({ related: '/one' }, { related: '/two' });
  const described = some({ data, links, meta: fc.constantFrom({ count: 1 }, { count: 2 }) });
  return async ? fc.oneof(fc.record({ data }), described) : fc.record({ data });
}

const resourceOf = (type) =>
  fc.record({
    type: fc.constant(type),
    id,
    attributes: some(VALUES),
    relationships: some(mapValues(SIDES[type], side)),
  });
const resource = type.chain(resourceOf);
const place = fc.constantFrom(...TYPES.flatMap((type) => Object.keys(SIDES[type]).map((name) => [type, name])));
const step = (kind, fields = {}) => fc.record({ kind: fc.constant(kind), ...fields });

/** What reaches a store whatever it holds. */
export const payloadSteps = [
  step('push', { data: resource }),
  step('query', { data: resource, isSparse: fc.boolean() }),
  step('query', { data: resource, included: fc.array(resource, { maxLength: 2 }) }),
  step('pushDeletion', { type, id }),
];

export const appSteps = [
  step('edit', { type, id, title: VALUES.title, isSaved: fc.boolean() }),
  step('relate', { place, id, other: id, isSaved: fc.boolean() }),
  step('changeMembers', { place, id, other: id, isAdded: fc.boolean() }),
  step('followLink', { place, id, others: fc.uniqueArray(id, { maxLength: 2 }) }),
  step('create', { type, id }),
  step('destroy', { type, id }),
];

async function answering({ server }, body, ask) {
  server.next = { body };
  try {
    await ask();
  } finally {
    server.next = undefined;
  }
}

function related({ store }, { place: [type, name], id, other }) {
  const side = SIDES[type][name];
  const record = store.peekRecord(type, id);
  const reference = record?.[side.isMany ? 'hasMany' : 'belongsTo'](name);
  return { record, name, side, reference, member: other && store.peekRecord(side.type, other) };
}

const STEPS = {
  push: ({ store }, { data }) => store.pushPayload(structuredClone({ data })),
  pushDeletion: ({ store }, { type, id }) => store.pushDeletion(type, id),
  query: (page, { data, included, isSparse }) =>
    answering(page, { data: [data], included }, () =>
      page.store.query(data.type, isSparse ? { fields: 'title' } : {}, { reload: true }),
    ),
  async edit(page, { type, id, title, isSaved }) {
    const record = page.store.peekRecord(type, id);
    if (record) record.title = title;
    if (record && isSaved) await answering(page, null, () => record.save());
  },
  async relate(page, step) {
    const { record, name, side, reference, member } = related(page, step);
    if (!record || !member || (side.isMany && (side.async || !reference.value()))) return;
    if (!side.isMany) record[name] = member;
    else if (!record[name].includes(member)) record[name].push(member);
    if (step.isSaved) await answering(page, null, () => record.save());
  },
  async changeMembers(page, step) {
    const { record, side, reference, member } = related(page, step);
    if (record && member && side.isMany)
      await answering(page, null, () => reference[step.isAdded ? 'add' : 'remove']([member]));
  },
  async followLink(page, step) {
    const { side, reference } = related(page, step);
    if (!reference?.link()) return;
    const data = step.others.map((id) => ({ type: side.type, id, attributes: { title: 'linked' } }));
    await answering(page, { data: side.isMany ? data : (data[0] ?? null) }, () => reference.reload());
  },
  async create(page, { type, id }) {
    const record = page.store.createRecord(type, { title: 'new' });
    await answering(page, { data: { type, id: `1${id}` } }, () => record.save());
  },
  async destroy(page, { type, id }) {
    await answering(page, null, () => page.store.peekRecord(type, id)?.destroyRecord());
  },
};

export const play = (page, step) => STEPS[step.kind](page, step);

export const recordsOf = (store) =>
  TYPES.flatMap((type) => [...store.peekAll(type)].sort((a, b) => a.id - b.id).map((record) => [type, record]));

/** All that the app can see of the records. It starts no request. */
export function shownBy(store) {
  return Object.fromEntries(
    recordsOf(store).map(([type, record]) => {
      const sides = mapValues(SIDES[type], ({ isMany }, name) => {
        const reference = record[isMany ? 'hasMany' : 'belongsTo'](name);
        return { ids: isMany ? reference.ids() : reference.id(), link: reference.link(), meta: reference.meta() };
      });
      const { title, at, data, steps } = record;
      return [`${type}:${record.id}`, { title, at, data, steps: steps?.map(({ text }) => text), ...sides }];
    }),
  );
}

/** The body of an update of each record. */
export async function sentBy(page) {
  const bodies = {};
  page.server.next = { body: { errors: [] } };
  for (const [type, record] of recordsOf(page.store)) {
    // Refused, so that it settles nothing for the next record.
    page.store.adapterFor(type).updateRecord = async (_store, _type, snapshot) => {
      bodies[`${type}:${record.id}`] = snapshot.serialize().data;
      throw Object.assign(new Error('Refused'), { status: 400, isAdapterError: true });
    };
    await record.save().catch(() => {});
  }
  return bodies;
}
