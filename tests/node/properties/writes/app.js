// A task tracker, and how its user reads and changes each fact. It uses nothing but the public API.
import * as larder from '../../../../dist/core/index.js';
import { Fragment, fragment, fragmentArray } from '../../../../dist/fragments/index.js';
import { partsOf, TARGETS } from './facts.js';

const { attr, belongsTo, hasMany } = larder;

/** What the project's serializer says of its tasks, in each style of server. */
const TASKS = {
  plain: {},
  listed: { serialize: 'ids' },
  embedded: { embedded: 'always' },
  nested: { serialize: 'nested', deserialize: 'records' },
  'json-api': {},
};

export const STYLES = Object.keys(TASKS);

function modelsFor(isLocked) {
  const sync = (inverse = null) => ({ async: false, inverse });
  const model = (fields) => {
    const Class = larder.Model.extend({ key: attr(), version: attr(), name: attr(), note: attr(), ...fields });
    return Object.assign(Class, isLocked && { versionKey: 'version' });
  };
  return {
    project: model({
      tasks: hasMany('task', sync('project')),
      owner: belongsTo('user', sync()),
      address: fragment('address'),
      links: fragmentArray('link'),
    }),
    task: model({ project: belongsTo('project', sync('tasks')), watchers: hasMany('user', sync()) }),
    user: model({ favorite: belongsTo('project', sync()) }),
    address: Fragment.extend({ city: attr(), contact: belongsTo('user', sync()) }),
    link: Fragment.extend({ url: attr() }),
  };
}

function sendWatchers(method) {
  return function (_store, { id }, members) {
    return this.ajax(`/tasks/${id}/watchers`, method, { data: { data: members.map(({ id }) => ({ id })) } });
  };
}

function classesFor({ style, changedOnly, isLocked }) {
  const models = modelsFor(isLocked);
  if (style === 'json-api') {
    const serializers = { application: larder.JSONAPISerializer.extend({ changedOnly }) };
    return { models, serializers, adapters: { application: larder.JSONAPIAdapter } };
  }
  const hooks = { addToHasMany: sendWatchers('POST'), removeFromHasMany: sendWatchers('DELETE') };
  const application = larder.JSONSerializer.extend({ changedOnly });
  const attrs = { tasks: TASKS[style] };
  const project = style === 'plain' ? application : application.extend(larder.EmbeddedRecordsMixin, { attrs });
  return { models, serializers: { application, project }, adapters: { application: larder.RESTAdapter.extend(hooks) } };
}

const classes = new Map();

export function createStore(settings) {
  const name = [settings.style, settings.changedOnly, settings.isLocked].join();
  if (!classes.has(name)) classes.set(name, classesFor(settings));
  return new larder.Store(classes.get(name));
}

/** What a relationship shows while it names a record that the app has not read. */
export const UNREAD = Symbol('unread');

export function unlessUnread(read) {
  try {
    return read();
  } catch (error) {
    if (/which is not loaded/.test(error.message)) return UNREAD;
    throw error;
  }
}

const holderOf = (record, field) => (field === 'city' || field === 'contact' ? record.address : record);

export function read(record, fact) {
  const { field, member } = partsOf(fact);
  if (field === 'exists') return (record && !record.isDeleted) || null;
  if (field === 'links') return record.links.map(({ url }) => url).join() || null;
  if (member) return unlessUnread(() => record.watchers.some(({ key }) => key === member) || null);
  const holder = holderOf(record, field);
  return field in TARGETS ? unlessUnread(() => holder?.[field]?.key ?? null) : (holder?.[field] ?? null);
}

/** Sets a fact that has one value. For a relationship, that is a record. */
export function write(record, fact, value) {
  const { field } = partsOf(fact);
  holderOf(record, field)[field] = value;
}

export function remove(list, member) {
  list.splice(list.indexOf(member), 1);
}

/** Whether the record says that this fact is unsaved. */
export function isUnsaved(record, fact) {
  const { field } = partsOf(fact);
  if (field === 'exists') return record.isNew || record.isDeleted;
  const name = field === 'city' || field === 'contact' ? 'address' : field;
  return record.isNew || name in record.changedAttributes() || name in record.changedRelationships();
}
