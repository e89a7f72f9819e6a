import type { Change } from '../core/cache/change.ts';
import { dirtyKey } from '../core/cache/changes.ts';
import type { RecordState } from '../core/cache/record-state.ts';
import { dirty, type Signal, track } from '../core/support/tracking.ts';
import { entryOf } from '../core/support/values.ts';
import type { Entry } from './entry.ts';
import type { ServerState } from './overlay/server-state.ts';
import { type Reach, reachOf } from './reach.ts';

/** Tracks a record's entries as if they were a property of it. No field can have this name. */
const KEY = ':outbox';

/** A record that an entry's changes must go after, if an earlier entry has it as that. */
type Role = 'touched' | 'named' | 'created';

/** The entries that show in one store, and which of them must go before which. */
export class Entries {
  readonly #byKey = new Map<string, Entry>();
  readonly #reaches = new Map<Entry, Reach>();
  readonly #byRole: Record<Role, Map<RecordState | string, Set<Entry>>> = {
    touched: new Map(),
    named: new Map(),
    created: new Map(),
  };
  #sorted: readonly Entry[] | undefined;
  #signal: Signal | undefined;

  constructor(private readonly server: ServerState) {}

  /** Oldest first. */
  get all(): readonly Entry[] {
    return (this.#sorted ??= Object.freeze([...this.#byKey.values()].sort(byKey)));
  }

  get watched(): readonly Entry[] {
    this.#signal = track(this.#signal);
    return this.all;
  }

  get(key: string): Entry | undefined {
    return this.#byKey.get(key);
  }

  has(entry: Entry): boolean {
    return this.#byKey.get(entry.key) === entry;
  }

  /** The entries that change a record, oldest first. */
  of(state: RecordState): Entry[] {
    return this.#with('touched', state)
      .filter(({ layer }) => layer.changes.some(({ record }) => record === state))
      .sort(byKey);
  }

  watchedOf(state: RecordState): Entry[] {
    state.trackKey(KEY);
    return this.of(state);
  }

  /** Those that change or name a record. */
  about(state: RecordState): Entry[] {
    return [...new Set([...this.#with('touched', state), ...this.#with('named', state)])];
  }

  isCreated(state: RecordState): boolean {
    return this.#byRole.created.has(state);
  }

  /** Whether a record was new, and nothing will create it any more. */
  isDiscarded(state: RecordState): boolean {
    return state.phase === 'gone' && !state.stamp && !this.isCreated(state);
  }

  /** Adds an entry, or takes in its new layer. */
  set(entry: Entry): Reach {
    this.#unindex(entry);
    const reach = reachOf(entry.layer.changes, this.server, entry.row.inverses);
    this.#reaches.set(entry, reach);
    for (const [role, member] of rolesOf(entry.layer.changes, reach, entry.row.groups))
      entryOf(this.#byRole[role], member, () => new Set()).add(entry);
    for (const state of reach.touched) dirtyKey(state, KEY);
    if (!this.has(entry)) this.#listChanged();
    this.#byKey.set(entry.key, entry);
    entry.changed();
    return reach;
  }

  delete(entry: Entry): void {
    if (!this.has(entry)) return;
    this.#unindex(entry);
    this.#byKey.delete(entry.key);
    this.#listChanged();
  }

  /** The entries that must go before these changes, if they came last. */
  before(changes: Change[], groups?: string[]): Set<Entry> {
    const needs = needsOf(changes, reachOf(changes, this.server), groups);
    return new Set(needs.flatMap(([role, member]) => this.#with(role, member)));
  }

  /** For each entry, the nearest ones before it that must go first. */
  order(): Map<Entry, Entry[]> {
    const seen: Record<Role, Map<RecordState | string, Entry[]>> = {
      touched: new Map(),
      named: new Map(),
      created: new Map(),
    };
    const earlierOf = (entry: Entry): [Entry, Entry[]] => {
      const parts = [entry.layer.changes, this.#reaches.get(entry)!, entry.row.groups] as const;
      const earlier = needsOf(...parts).flatMap(([role, member]) => seen[role].get(member) ?? []);
      for (const [role, member] of rolesOf(...parts)) {
        // Those that touch one record form a chain.
        if (role === 'touched') seen.touched.set(member, [entry]);
        else entryOf(seen[role], member, () => []).push(entry);
      }
      return [entry, earlier];
    };
    return new Map(this.all.map(earlierOf));
  }

  #with(role: Role, member: RecordState | string): Entry[] {
    return [...(this.#byRole[role].get(member) ?? [])];
  }

  #unindex(entry: Entry): void {
    const reach = this.#reaches.get(entry);
    if (!reach) return;
    this.#reaches.delete(entry);
    for (const member of [...reach.touched, ...reach.named, ...reach.read, ...(entry.row.groups ?? [])]) {
      for (const index of Object.values(this.#byRole))
        if (index.get(member)?.delete(entry) && !index.get(member)!.size) index.delete(member);
    }
    for (const state of reach.touched) dirtyKey(state, KEY);
  }

  #listChanged(): void {
    this.#sorted = undefined;
    dirty(this.#signal);
  }
}

const byKey = (a: Entry, b: Entry): number => (a.key < b.key ? -1 : 1);

type Part = [Role, RecordState | string];

const inRole = (role: Role, members: Iterable<RecordState | string>): Part[] =>
  Array.from(members, (member) => [role, member]);

const recordsOf = (changes: Change[], operation: Change['operation']): RecordState[] =>
  changes.flatMap((change) => (change.operation === operation ? change.record : []));

/** A `saveAll` is as a record that all of its entries touch. */
const rolesOf = (changes: Change[], { touched, named, read }: Reach, groups: string[] = []): Part[] => [
  ...inRole('touched', [...touched, ...groups]),
  ...inRole('named', [...named, ...read]),
  ...inRole('created', recordsOf(changes, 'create')),
];

/** A change waits for the creates that it names and for what reads its records, and a delete for what takes a record out of it. */
const needsOf = (changes: Change[], { touched, named }: Reach, groups: string[] = []): Part[] => [
  ...inRole('touched', [...touched, ...groups]),
  ...inRole('created', named),
  ...inRole('named', [...recordsOf(changes, 'delete'), ...Array.from(touched, String)]),
];
