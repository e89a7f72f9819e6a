import type { FieldChange } from '../../core/cache/change.ts';
import type { Field } from '../../core/cache/field.ts';
import { RecordState } from '../../core/cache/record-state.ts';
import type { Relationship } from '../../core/cache/relationship.ts';
import type { Layer } from './layer.ts';

/** An edge that a waiting change adds or removes, or that would contradict one. Both of its records hold the same object. */
export interface HeldEdge {
  readonly ends: [RecordState, Relationship, RecordState];
  isOnServer: boolean;
  /** Of the payload that last said so. */
  age: number;
  readonly wanted: Map<Layer, boolean>;
}

/** What is held of one record, and what the server has in its place. */
export class Held {
  /**
   * A state that only keeps the server's values, so that payloads are matched and ordered as ever. For a `belongsTo` it tells
   * whether that is known, and for a `hasMany` its order.
   */
  readonly server: RecordState;
  /** The attributes, the `belongsTo`s and the orders of lists. */
  readonly fields = new Map<Field, Map<Layer, FieldChange | undefined>>();
  readonly edges = new Map<Relationship, Map<RecordState, HeldEdge>>();

  constructor({ type, id }: RecordState) {
    this.server = new RecordState(type, id);
  }

  get isEmpty(): boolean {
    return !this.fields.size && !this.edges.size;
  }
}
