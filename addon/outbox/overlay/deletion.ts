import { admit } from '../../core/cache/identity.ts';
import { linksOf } from '../../core/cache/links.ts';
import { RecordState } from '../../core/cache/record-state.ts';
import type { Relationship } from '../../core/cache/relationship.ts';
import { membersOf } from '../../core/cache/sides.ts';
import { invalidate } from '../../core/reads/freshness.ts';
import { idlessOf, rememberSingular, singularSegments } from '../../core/requests/singular.ts';
import type { Layer } from './layer.ts';

/** A record that waiting changes delete. It has left the store, but the server still has it. */
export class Deletion {
  readonly layers = new Set<Layer>();
  /** Stands for it in a request: the record as it was, which no list or identity map has. */
  readonly standIn: RecordState;

  /** Call it before the record goes, with the server's values of its fields. */
  constructor(
    readonly state: RecordState,
    saved: unknown[],
    /** The relationships that the server has listed, which no edge tells if they are empty. */
    readonly listed: Relationship[],
  ) {
    const { type, id, stamp, isSparse, links } = state;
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
    for (const field of this.listed) {
      if (field.many) membersOf(state, field).isListed = true;
      else state.saved[field.slot] ??= null;
    }
    if (!id) rememberSingular(type, segments, state, now);
    // The results of queries have lost it.
    invalidate(type);
    return state;
  }
}
