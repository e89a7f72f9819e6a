import type { RelationshipChange } from '../cache/change.ts';
import type { Editor } from '../cache/editor.ts';
import type { RecordState } from '../cache/record-state.ts';
import type { Relationship } from '../cache/relationship.ts';
import { hasLostId } from '../cache/reused-ids.ts';
import type { SavedSide } from '../cache/saved-side.ts';
import { entryOf, sameOrder } from '../support/values.ts';

/** A relationship as a request has it: what the server has, with a change over that. */
export class Side {
  readonly saved: Set<RecordState>;
  /** The records that the change adds (true) and removes (false). */
  readonly edges = new Map<RecordState, boolean>();
  readonly related: Set<RecordState>;
  /** Whether the server can have no records there that this lacks. */
  readonly isWhole: boolean;

  constructor(
    readonly field: Relationship,
    readonly base: SavedSide,
    readonly change: RelationshipChange | undefined,
    editor: Editor,
    age?: number,
  ) {
    const unloaded = new Map<string, RecordState>();
    // A record may have been merged, destroyed, or unloaded and then loaded again, since it was collected.
    const latest = (given: RecordState): RecordState | [] => {
      const state = editor.stateOf(given.current);
      if (state.isDeletionSaved || hasLostId(state, age!)) return [];
      if (state.isLoaded || !state.id) return state;
      return editor.stateOf(state.type.byId.get(state.id) ?? entryOf(unloaded, String(state), () => state));
    };
    this.saved = new Set(base.related.flatMap(latest));
    this.related = this.saved;
    this.isWhole = base.isWhole || (!!change && (!field.many || !!change.isReplaced));
    if (!change) return;

    for (const other of change.removed.flatMap(latest)) this.edges.set(other, false);
    for (const other of change.added.flatMap(latest)) this.edges.set(other, true);
    const order = change.order?.flatMap(latest) ?? [];
    const kept = change.isReplaced || !field.many ? new Set(order) : this.saved;
    this.related = new Set(
      [...order, ...kept, ...this.edges.keys()].filter((other) => this.edges.get(other) ?? kept.has(other)),
    );
  }

  /** Whether the change makes it other than what the server has. */
  get differs(): boolean {
    const { change, base, field } = this;
    if (!change) return false;
    return !!change.isReplaced || (!field.many && !base.isWhole) || !sameOrder(this.saved, [...this.related]);
  }
}
