import assert from 'node:assert/strict';
import { TARGETS } from './facts.js';
import { fromResource, idIn, singular, toResource } from './json-api.js';

export class Refusal {
  constructor(status, reason) {
    Object.assign(this, { status, reason });
  }
}

const refuse = (...args) => {
  throw new Refusal(...args);
};

/** A row in bare JSON. */
export function render(database, row, style) {
  const { type, key, id, version } = row;
  const get = (field) => database.get(`${key}.${field}`);
  const idOf = (field) => database.rows.get(get(field))?.id ?? null;
  const json = { id, key, version, name: get('name'), note: get('note') };
  if (type === 'user') return { ...json, favorite: idOf('favorite') };
  if (type === 'task') {
    const watchers = database.all('user').filter((user) => get(`watchers.${user.key}`));
    return { ...json, project: idOf('project'), watchers: watchers.map((user) => user.id) };
  }
  const embeds = style === 'embedded' || style === 'nested';
  return {
    ...json,
    owner: idOf('owner'),
    address: { city: get('city'), contact: idOf('contact') },
    links: (get('links')?.split(',') ?? []).map((url) => ({ url })),
    tasks: database.tasksOf(row).map((task) => (embeds ? render(database, task, style) : task.id)),
  };
}

/** A payload of one row or a list. `view` gives each one's JSON. */
export function payloadOf(rows, style, view) {
  const one = (row) => (style === 'json-api' ? toResource(row.type, view(row)) : view(row));
  const data = Array.isArray(rows) ? rows.map(one) : one(rows);
  return style === 'json-api' ? { data } : data;
}

/** What the server does with one request. `rules` has what it leaves to the sequence: see `server.js`. */
export class Handler {
  /** The rows that it has created, and those whose version it has checked or should have. */
  created = [];
  updated = [];
  /** For each list or `project` that it has written: whether that has a task in a project, if it says either way. */
  puts = [];
  #lids = new Map();

  constructor(database, { style, isLocked }, rules) {
    Object.assign(this, { database, style, isLocked, rules });
  }

  /** Gives a function that makes the answer's body, once the transaction has ended. */
  handle({ method, path, body }) {
    const [plural, id, action] = path.slice(1).split('/');
    if (plural === 'operations') {
      const answers = body['atomic:operations'].map((operation) => this.#operate(operation));
      return () => ({ 'atomic:results': answers.map((answer) => answer() ?? {}) });
    }
    const type = singular(plural);
    if (method === 'GET') return this.#read(type, id);
    if (action === 'stamp') return this.#stamp(this.#find(type, id), body);
    if (action) return this.#changeWatchers(this.#find(type, id), body.data, method === 'POST');
    if (method === 'DELETE') return this.#delete(type, id);
    return this.#answer(this.#save(type, id, this.style === 'json-api' ? fromResource(body.data) : body));
  }

  #payload(rows, view = (row) => render(this.database, row, this.style)) {
    return payloadOf(rows, this.style, view);
  }

  #answer(row) {
    if (!this.rules.isTerse) return () => this.#payload(row);
    return () => (this.created.includes(row) ? this.#payload(row, ({ id }) => ({ id })) : undefined);
  }

  #read(type, id) {
    const { database, style } = this;
    if (id) {
      const row = database.find(type, id) ?? refuse(404, `there is no ${type} ${id}`);
      return () => this.#payload(row);
    }
    const isListed = ({ key }) => type !== 'task' || style !== 'embedded' || database.get(`${key}.project`);
    return () => this.#payload(database.all(type).filter(isListed));
  }

  #find(type, id, status = 404) {
    const row = this.#lids.get(id) ?? this.database.find(type, id);
    const isMeant = row && (this.#lids.has(id) || this.rules.couldMean(row));
    return isMeant ? row : refuse(status, `there is no ${type} ${id}`);
  }

  #keyOf(type, id) {
    return id ? this.#find(type, id, 422).key : null;
  }

  #operate({ op, ref, data }) {
    if (op === 'remove') return this.#delete(singular(ref.type), idIn(ref));
    const row = this.#save(singular(data.type), op === 'update' ? idIn(data) : undefined, fromResource(data));
    if (op === 'add') this.#lids.set(data.lid, row);
    return op === 'add' || !data.lid ? this.#answer(row) : () => undefined;
  }

  #delete(type, id) {
    this.database.delete(this.#find(type, id));
    return () => undefined;
  }

  #stamp(row, { note }) {
    this.database.set(`${row.key}.note`, note, 'action');
    return () => this.#payload(row);
  }

  #changeWatchers(task, users, isAdded) {
    for (const { id } of users) this.database.set(`${task.key}.watchers.${this.#keyOf('user', id)}`, isAdded || null);
    return () => undefined;
  }

  #save(type, id, json, how) {
    const row = id ? this.#update(this.#find(type, id), json) : this.#create(json);
    const set = (field, value, how) => {
      if (value === undefined) return;
      this.database.set(`${row.key}.${field}`, field in TARGETS ? this.#keyOf(TARGETS[field], value) : value, how);
    };
    for (const field of ['name', 'note', 'owner', 'project', 'favorite']) set(field, json[field], how);
    if (json.project !== undefined) {
      const named = this.database.get(`${row.key}.project`);
      this.puts.push((task, project) => (task === row.key ? project === named : undefined));
    }
    for (const field of ['city', 'contact']) set(field, json.address?.[field], 'whole');
    if (json.links) set('links', json.links.map(({ url }) => url).join() || null, 'whole');
    if (json.watchers) {
      const keys = json.watchers.map((id) => this.#keyOf('user', id));
      for (const { key } of this.database.all('user')) set(`watchers.${key}`, keys.includes(key) || null, 'whole');
    }
    if (json.tasks) this.#replaceTasks(row, json.tasks);
    if (json.tasks_attributes) this.#nestTasks(row, json.tasks_attributes);
    return row;
  }

  #create({ key, id }) {
    assert.ok(!this.database.rows.has(key), `${key} is created twice`);
    const row = this.database.insert(this.rules.keyFor(key), this.rules.mayReuse);
    row.id = id ?? row.id;
    this.created.push(row);
    return row;
  }

  /** As in Rails, an update that has no version is not checked. */
  #update(row, { key, version }) {
    assert.equal(key ?? row.key, row.key, `What is meant for ${key} is sent to ${row.key}`);
    if (this.isLocked && version !== undefined && version !== row.version)
      refuse(409, `${row.key} is at version ${row.version}`);
    // The app cannot send a version that it was never told, or that of a record which it has unloaded.
    if (version !== undefined || !(row.isUntold || this.rules.wasUnloaded(row.key))) this.updated.push(row);
    return row;
  }

  #replaceTasks(project, items) {
    const { database, style, rules } = this;
    const former = database.tasksOf(project);
    // A child whose id the app was never told is sent again with none. That makes the same list.
    const idOf = (json) => json.id ?? former.find(({ key }) => key === json.key && rules.isNameless(key))?.id;
    const ids = items.map((item) => (style === 'embedded' ? idOf(item) : item));
    assert.ok(
      ids.every((id, index) => !id || ids.indexOf(id) === index),
      `A task is listed twice in ${project.key}`,
    );
    const kept = ids.map((id) => id && this.#find('task', id, 422));
    for (const task of former.filter((task) => !kept.includes(task))) {
      if (style === 'embedded' && rules.isUnwanted(task.key)) database.delete(task, 'whole');
      else database.set(`${task.key}.project`, null, 'whole');
    }
    for (const [index, item] of items.entries()) {
      const task =
        style === 'embedded' ? this.#save('task', ids[index], { ...item, project: undefined }, 'whole') : kept[index];
      database.set(`${task.key}.project`, project.key, 'whole');
    }
    const keys = database.tasksOf(project).map(({ key }) => key);
    this.puts.push((task, other) =>
      other === project.key ? keys.includes(task) : keys.includes(task) ? false : undefined,
    );
  }

  /** As `accepts_nested_attributes_for` does. */
  #nestTasks(project, items) {
    const { database } = this;
    for (const { id, _destroy, ...json } of items) {
      const child = id && this.#find('task', id);
      if (child && !database.tasksOf(project).includes(child)) {
        assert.ok(this.rules.hasHeld(project.key, child.key), `${project.key} nests ${child.key}, which it never had`);
        refuse(404, `${child.key} is not in ${project.key}`);
      }
      if (_destroy) database.delete(child);
      else if (child) this.#save('task', id, json);
      else database.set(`${this.#save('task', id, json).key}.project`, project.key);
    }
  }
}
