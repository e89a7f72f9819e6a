import { identifierOf } from '../../core/cache/identifiers.ts';
import { admit } from '../../core/cache/identity.ts';
import { linksOf } from '../../core/cache/links.ts';
import { recordFor, RecordState } from '../../core/cache/record-state.ts';
import type { Relationship } from '../../core/cache/relationship.ts';
import { membersOf } from '../../core/cache/sides.ts';
import { invalidate } from '../../core/reads/freshness.ts';
import { idlessOf, rememberSingular, singularSegments } from '../../core/requests/singular.ts';
import type { ServerView } from '../../stored/server-view.ts';
import type { Layer } from './layer.ts';

/** A record that waiting changes delete. It has left the store, but the server still has it. */
export class Deletion {
  readonly layers = new Set<Layer>();
  /** Stands for it in a request: the record as it was, which no list or identity map has. */
  readonly standIn: RecordState;
  /** Its lists, as far as a payload has given them since it went. */
  readonly lists = new Map<Relationship, RecordState[]>();

  /** The relationships that the server has listed, which no edge tells if they are empty. */
  readonly #listed: Relationship[];

  /** Call it before the record goes. */
  constructor(
    readonly state: RecordState,
    server: ServerView,
  ) {
    const { type, id, stamp, isSparse, links } = state;
    const saved: unknown[] = [];
    for (const field of type.attributes) saved[field.slot] = server.valueOf(state, field);
    for (const field of type.relationships) {
      const { related, isWhole } = server.sideOf(state, field);
      if (!field.many) saved[field.slot] = related[0] ?? (isWhole ? null : undefined);
    }
    this.#listed = type.relationships.filter((field) => server.sideOf(state, field).isWhole);
    // An entry shows it, and it keeps its values only if it has a record.
    recordFor(state);
    this.standIn = Object.assign(new RecordState(type, id), { saved, stamp, isSparse, links, phase: 'gone' });
    const segments = singularSegments.peek(state);
    if (segments) singularSegments.set(this.standIn, segments);
  }

  /** Loads the record again, but for its edges. Call it inside a batch. */
  undo(): RecordState {
    const { type, id, saved, stamp, isSparse, links } = this.standIn;
    const segments = singularSegments.peek(this.standIn);
    const state = id ? type.stateFor(id) : idlessOf(type, segments);
    const now = type.cache.timeline.stamp();
    admit(state, 'saved');
    Object.assign(state, { stamp, isSparse });
    for (const field of type.attributes) field.receive(state, saved[field.slot], now);
    links?.forEach((known) => linksOf(state, known.field).describe({ links: known.links!, meta: known.meta! }));
    for (const field of this.#listed) {
      if (field.many) membersOf(state, field).isListed = true;
      else state.saved[field.slot] ??= null;
    }
    if (!id) rememberSingular(type, segments, state, now);
    // The results of queries have lost it.
    invalidate(type);
    return state;
  }
}

/** Finds a deletion by its record, which may have no id yet, or by that id. */
export class Deletions {
  readonly #byState = new Map<RecordState, Deletion>();
  readonly #byName = new Map<string, Deletion>();
  /** Those of records whose create still waits. */
  readonly #unnamed = new Set<Deletion>();

  named(type: string, id: string | null): Deletion | undefined {
    for (const deletion of this.#unnamed) {
      if (deletion.state.id || deletion.standIn.id) this.add(deletion);
    }
    return this.#byName.get(`${type}:${id}`);
  }

  withLid(lid: string): Deletion | undefined {
    return [...this.#unnamed].find(({ state }) => identifierOf(state).lid === lid);
  }

  /** A state that only names the record counts as well. */
  of(state: RecordState): Deletion | undefined {
    return (
      this.#byState.get(state) ?? (state.id && !state.isLoaded ? this.named(state.type.name, state.id) : undefined)
    );
  }

  add(deletion: Deletion): Deletion {
    const { state, standIn } = deletion;
    standIn.id = state.id ??= standIn.id;
    standIn.stamp = state.stamp ??= standIn.stamp;
    this.#byState.set(state, deletion).set(standIn, deletion);
    this.#unnamed.delete(deletion);
    if (state.stamp || state.id) this.#byName.set(String(state), deletion);
    else this.#unnamed.add(deletion);
    return deletion;
  }

  delete(deletion: Deletion): void {
    for (const state of [deletion.state, deletion.standIn]) this.#byState.delete(state);
    this.#byName.delete(String(deletion.state));
    this.#unnamed.delete(deletion);
  }
}
