import { partsOf, targetOf, typeOf } from './facts.js';

const SEED = {
  u1: { name: 'Ada' },
  u2: { name: 'Bob', favorite: 'p2' },
  p1: { name: 'Home', owner: 'u1', city: 'Oslo', contact: 'u2', links: 'a,b' },
  p2: { name: 'Work', city: 'Rome' },
  t1: { name: 'Paint', project: 'p1', 'watchers.u1': true },
  t2: { name: 'Sweep', project: 'p1' },
  t3: { name: 'Call', project: 'p2' },
};

/** Tables with foreign keys, transactions and a version for each row. */
export class Database {
  /** By key: `{ key, type, id, version }`. A deleted row stays, and no longer `exists`. */
  rows = new Map();
  facts = new Map();
  #changes = new Map();

  /** With `cascades`, a project takes its tasks along. Any other key to a deleted row is set to null. */
  constructor({ cascades }) {
    this.cascades = cascades;
    for (const [key, values] of Object.entries(SEED)) {
      this.insert(key);
      for (const [field, value] of Object.entries(values)) this.set(`${key}.${field}`, value);
    }
  }

  get(fact) {
    return this.facts.get(fact) ?? null;
  }

  has(key) {
    return !!this.facts.get(`${key}.exists`);
  }

  all(type) {
    return [...this.rows.values()].filter((row) => (!type || row.type === type) && this.has(row.key));
  }

  find(type, id) {
    return this.all(type).find((row) => row.id === String(id));
  }

  tasksOf({ key }) {
    return this.all('task').filter((task) => this.get(`${task.key}.project`) === key);
  }

  /** `how` is `'column'` for a value that a request names, `'whole'` for part of a larger one, or `'effect'`. */
  set(fact, value, how = 'column') {
    const from = this.#changes.has(fact) ? this.#changes.get(fact).from : this.get(fact);
    if (this.get(fact) !== value) this.#changes.set(fact, { fact, from, value, how });
    this.facts.set(fact, value);
  }

  /** The new row takes the id of a deleted one that `mayReuse` allows, or else the next. */
  insert(key, mayReuse = () => false) {
    const type = typeOf(key);
    const rows = [...this.rows.values()].filter((row) => row.type === type);
    const former = rows.find((row) => !this.has(row.key) && !row.heir && mayReuse(row));
    const id = former?.id ?? String(Math.max(0, ...rows.map((row) => row.id)) + 1);
    const row = { key, type, id, version: 0, former };
    if (former) former.heir = row;
    this.rows.set(key, row);
    this.set(`${key}.exists`, true);
    return row;
  }

  delete(row, how) {
    if (this.cascades) for (const task of this.tasksOf(row)) this.delete(task, 'effect');
    this.set(`${row.key}.exists`, null, how);
    for (const [fact, value] of this.facts) if (targetOf(fact, value) === row.key) this.set(fact, null, 'effect');
  }

  /** Gives what `change` has changed, as `{ fact, from, value, how }`. If that throws, it has changed nothing. */
  transaction(change) {
    const rows = new Map(this.rows);
    this.#changes.clear();
    try {
      change();
    } catch (error) {
      for (const { fact, from } of this.#changes.values()) this.facts.set(fact, from);
      for (const row of this.rows.values()) if (row.former && rows.get(row.key) !== row) row.former.heir = undefined;
      this.rows = rows;
      throw error;
    }
    const changes = [...this.#changes.values()].filter(({ from, value }) => from !== value);
    for (const key of new Set(changes.map(({ fact }) => partsOf(fact).key))) this.rows.get(key).version++;
    return changes;
  }
}
