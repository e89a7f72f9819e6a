import type { Cache } from '../../core/cache/cache.ts';
import { edgesOf, type FieldChange, isRelationshipChange, type RelationshipChange } from '../../core/cache/change.ts';
import type { Field } from '../../core/cache/field.ts';
import { setEdge } from '../../core/cache/graph.ts';
import { admit } from '../../core/cache/identity.ts';
import { originalOf } from '../../core/cache/in-place.ts';
import type { RecordState } from '../../core/cache/record-state.ts';
import { Relationship } from '../../core/cache/relationship.ts';
import { unload } from '../../core/cache/removal.ts';
import { isKnown, isRelated, membersOf, relatedTo } from '../../core/cache/sides.ts';
import { entryOf, noop } from '../../core/support/values.ts';
import { serverViews } from '../../stored/server-view.ts';
import { Deletion } from './deletion.ts';
import { fieldsOf, type Layer } from './layer.ts';
import { ServerState, sidesOf } from './server-state.ts';
import { type Laid, releaseHeld, showHeld } from './show.ts';

/** Shows waiting changes as if the server had them, and takes them back. Call its methods inside `write`. */
export class Overlay {
  readonly server = new ServerState((deletion, state, field) => {
    for (const layer of deletion.layers) this.#holdEdge(layer, state, field, deletion.state, false);
  });
  readonly #laid = new Map<Layer, Laid>();
  /** How many layers create each record. */
  readonly #creations = new Map<RecordState, number>();

  constructor(readonly cache: Cache) {}

  /** Runs `change` in a batch in which nothing is held. */
  write<T>(change: () => T): T {
    const { server, cache } = this;
    const { isWriting } = server;
    return cache.batch(() => {
      server.isWriting = true;
      try {
        return change();
      } finally {
        server.isWriting = isWriting;
        // A store with nothing waiting pays nothing.
        cache.timeline.holds = this.#laid.size ? server : undefined;
        serverViews.set(cache, cache.timeline.holds && server);
      }
    });
  }

  /** `show` may write the changes in a way of its own, once the server's state has been put aside. */
  lay(layer: Layer, show = noop): void {
    const laid = { edges: [], fields: [] };
    this.#laid.set(layer, laid);
    for (const { record, operation } of layer.changes) {
      if (operation === 'create') this.#creations.set(record, (this.#creations.get(record) ?? 0) + 1);
      if (operation === 'create' && record.phase === 'new') admit(record, 'saved');
    }
    for (const [state, field, change] of fieldsOf(layer.changes)) this.#holdChange(layer, state, field, change);
    const deleted = layer.changes.flatMap(({ record, operation }) => (operation === 'delete' ? record : []));
    for (const { record, operation, fields } of layer.changes) {
      for (const [name, change] of operation === 'delete' && record.isLoaded ? fields : [])
        this.#restoreBase(record, record.type.field(name) as Relationship, change as RelationshipChange);
    }
    for (const state of deleted) this.#holdDeletion(layer, state);

    show();
    showHeld(this.server, laid, this.cache.timeline.stamp());
    for (const state of deleted) unload(state, 'deleted');
  }

  /** Shows what the server has, and the other layers, in a layer's place. */
  lift(layer: Layer): void {
    const laid = this.#laid.get(layer);
    if (!laid) return;
    this.#laid.delete(layer);
    for (const edge of laid.edges) edge.wanted.delete(layer);
    for (const [state, field] of laid.fields) this.server.held.get(state)?.fields.get(field)?.delete(layer);

    const successors = new Map<RecordState, RecordState>();
    for (const { record, operation } of layer.changes) {
      const deletion = operation === 'delete' && this.server.deletions.of(record);
      if (deletion && deletion.layers.delete(layer) && !deletion.layers.size) {
        this.server.deletions.delete(this.server.deletions.add(deletion));
        if (deletion.standIn.stamp && !deletion.standIn.isDeletionSaved) successors.set(record, deletion.undo());
      }
      if (operation === 'create') this.#dropCreation(record);
    }
    showHeld(this.server, laid, this.cache.timeline.stamp(), successors);
    releaseHeld(this.server, laid);
  }

  #dropCreation(state: RecordState): void {
    const count = this.#creations.get(state)! - 1;
    if (count) return void this.#creations.set(state, count);
    this.#creations.delete(state);
    if (state.stamp || !state.isLoaded) return;
    // Storage must not take it for a record that the server has had.
    state.phase = 'new';
    unload(state, 'deleted');
  }

  #holdField(layer: Layer, state: RecordState, field: Field, change?: FieldChange): void {
    const { server } = this;
    const { fields, server: saved } = server.heldOf(state);
    const value = state.saved[field.slot];
    if (field.meta.kind === 'hasMany') server.keepOrder(state, field as Relationship);
    else if (!fields.has(field))
      saved.saved[field.slot] = field instanceof Relationship ? (value ? null : value) : originalOf(value);
    const byLayer = entryOf(fields, field, () => new Map<Layer, FieldChange | undefined>());
    byLayer.set(layer, change ?? byLayer.get(layer));
    this.#laid.get(layer)!.fields.push([state, field]);
  }

  #holdEdge(layer: Layer, state: RecordState, field: Relationship, other: RecordState, isPresent: boolean): void {
    const edge = this.server.holdEdge(state, field, other);
    if (edge.wanted.get(layer) === isPresent) return;
    edge.wanted.set(layer, isPresent);
    this.#laid.get(layer)!.edges.push(edge);
    for (const [owner, side, member] of sidesOf(edge)) {
      // To leave a record tells nothing of a `belongsTo` that has gone to another.
      if (side.many || !(isPresent || isRelated(owner, side, member, false))) continue;
      if (isPresent) this.#empty(layer, owner, side, member);
      else this.#holdField(layer, owner, side);
    }
  }

  /** Holds a `belongsTo`, with no record in it but `except`. */
  #empty(layer: Layer, state: RecordState, field: Relationship, except?: RecordState): void {
    this.#holdField(layer, state, field);
    const partners = [...relatedTo(state, field, false), ...(this.server.edgesOf(state, field)?.keys() ?? [])];
    for (const partner of partners) if (partner !== except) this.#holdEdge(layer, state, field, partner, false);
  }

  /** Storage may have dropped what the server said, but a change tells what it was based on. */
  #restoreBase(state: RecordState, side: Relationship, { removed }: RelationshipChange): void {
    for (const other of removed) {
      const isUnknown = !isKnown(state, side, false) && !isKnown(other, side.inverseOn(other.type), false);
      if (isUnknown && other.isLoaded && state.stamp && other.stamp && !this.server.edgesOf(state, side)?.has(other))
        setEdge(state, side, other, true, false);
    }
  }

  #holdChange(layer: Layer, state: RecordState, field: Field, change: FieldChange): void {
    if (!isRelationshipChange(change)) return this.#holdField(layer, state, field, change);
    const side = field as Relationship;
    this.#restoreBase(state, side, change);
    if (!side.many) this.#empty(layer, state, side, change.added[0]);
    else if (change.isReordered) this.#holdField(layer, state, side, change);
    for (const [other, isPresent] of edgesOf(change))
      if (side.many || isPresent) this.#holdEdge(layer, state, side, other, isPresent);
    if (side.many && (change.isReplaced || !state.stamp)) membersOf(state, side).isListed = true;
  }

  #holdDeletion(layer: Layer, state: RecordState): void {
    const { server } = this;
    const { type } = state;
    const deletion = server.deletions.of(state) ?? server.deletions.add(new Deletion(state, server));
    deletion.layers.add(layer);
    for (const field of state.isLoaded ? type.allRelationships : []) {
      for (const other of relatedTo(state, field, false))
        if (!other.isPart) this.#holdEdge(layer, state, field, other, false);
    }
    // A layer that takes another's place finds the record gone, and its edges held.
    for (const [field, edges] of server.held.get(state)?.edges ?? [])
      for (const other of edges.keys()) this.#holdEdge(layer, state, field, other, false);
  }
}
