import type { Cache } from '../cache/cache.ts';
import type { Stamp } from '../cache/timeline.ts';
import type { Signal } from '../host.ts';
import type { AllList } from '../lists/all-list.ts';
import type { LiveList } from '../lists/live-list.ts';
import { Relationship } from '../relationships/relationship.ts';
import type { Answer } from '../store/answers.ts';
import { Problem } from '../support/problem.ts';
import type { WeakCollection } from '../support/weak-collection.ts';
import { Attribute } from './attribute.ts';
import type { ModelClass } from './model.ts';
import { RecordState } from './record-state.ts';
import { Roster } from './roster.ts';
import { type Schema, schemaOf } from './schema.ts';

export type Field = Attribute | Relationship;

/** One model in one store: its fields, and the identity map of its records. */
export class RecordType {
  readonly fields = new Map<string, Field>();
  readonly attributes: Attribute[] = [];
  readonly deepAttributes: Attribute[];
  readonly relationships: Relationship[] = [];
  /** The relationships, and a hidden one for each that points here and has no inverse. */
  readonly sides: Relationship[] = [];
  /** Every field, hidden ones too, by where a record keeps its value. */
  readonly bySlot: Field[] = [];
  readonly schema: Schema;
  readonly version: Attribute | undefined;
  /** The fields that the model's constructor hides. Known once it has run. */
  hiddenFields: string[] | undefined;

  readonly byId = new Map<string, RecordState>();
  readonly loaded = new Roster();
  all?: AllList;
  liveLists?: WeakCollection<LiveList>;

  /** By id: the last save of a record that was unloaded before that had ended. The next record's saves wait for it. */
  readonly strandedSaves = new Map<string | null, Promise<unknown>>();

  /** The singular resource, by the path that it is nested under. The last found comes last. */
  readonly singulars = new Map<string, { state: RecordState | undefined; stamp: Stamp }>();
  singularSignal?: Signal;

  /** Answers that `staleAfter` may serve again, by their read's key. */
  readonly remembered = new Map<string, Answer>();
  /** Records older than this are stale, and lists older than `listsStaleBefore`. */
  staleBefore = 0;
  listsStaleBefore = 0;

  constructor(
    readonly cache: Cache,
    readonly name: string,
    readonly model: ModelClass,
  ) {
    this.schema = schemaOf(model);
    for (const meta of this.schema.fields.values()) {
      const field = meta.kind === 'attribute' ? new Attribute(this, meta) : new Relationship(this, meta);
      this.fields.set(meta.name, field);
      if (field instanceof Attribute) this.attributes.push(field);
      else this.relationships.push(field);
    }
    this.deepAttributes = this.attributes.filter((field) => field.deep);
    this.version = model.versionKey ? (this.field(model.versionKey, 'attribute') as Attribute) : undefined;
  }

  field(name: string, kind?: Field['meta']['kind']): Field {
    const field = this.fields.get(name);
    if (field && (!kind || field.meta.kind === kind)) return field;
    throw new Problem(`'${this.name}' has no ${kind ?? 'field'} named '${name}'`, 'unknown-field');
  }

  isA(other: RecordType | undefined): boolean {
    return this === other || (!!other && this.model.prototype instanceof other.model);
  }

  stateFor(id: string): RecordState {
    let state = this.byId.get(id);
    if (!state) this.byId.set(id, (state = new RecordState(this, id)));
    return state;
  }

  /** The loaded record with this id. */
  peek(id: string): RecordState | undefined {
    const state = this.byId.get(id);
    return state?.isLoaded ? state : undefined;
  }
}
