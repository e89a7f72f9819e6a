import type { Attribute } from '../core/cache/attribute.ts';
import { type Change, type FieldChange, isRelationshipChange, renameRecords } from '../core/cache/change.ts';
import { Editor } from '../core/cache/editor.ts';
import type { Commit, Field } from '../core/cache/field.ts';
import type { RecordState } from '../core/cache/record-state.ts';
import type { Relationship } from '../core/cache/relationship.ts';
import type { SavedSide } from '../core/cache/saved-side.ts';
import type { Attempt, SaveRequest } from '../core/writes/intercept.ts';
import type { Entry } from './entry.ts';
import { noteAccepted } from './overlay/accept.ts';
import type { Overlay } from './overlay/overlay.ts';

/** Gives an entry's changes to the write pipeline, over what the server has. No later change or unsaved edit is in them. */
export class EntryEditor extends Editor {
  override readonly isSilent = true;
  override readonly isRepeat: boolean;
  /** The changes of fields that a request has carried. */
  readonly committed = new Set<FieldChange | undefined>();
  readonly #changes: Map<RecordState, Change>;

  constructor(
    readonly entry: Entry,
    private readonly overlay: Overlay,
    /** Takes the place of `attempt` for the entry's request. */
    readonly deliver: (request: SaveRequest, attempt: Attempt) => Promise<void>,
  ) {
    super();
    this.isRepeat = !!entry.row.isLost;
    this.#changes = new Map(entry.layer.changes.map((change) => [change.record, change]));
  }

  /** A record that has left the store for a waiting delete is still on the server. */
  override stateOf(state: RecordState): RecordState {
    const deletion = this.overlay.server.deletions.of(state);
    return deletion ? this.overlay.server.deletions.add(deletion).standIn : state;
  }

  override isLoaded(state: RecordState): boolean {
    return state.isLoaded || this.overlay.server.shownAs(state) !== state;
  }

  override isOnServer({ stamp }: RecordState): boolean {
    return !!stamp;
  }

  override isDeleted(state: RecordState): boolean {
    return this.#changeFor(state)?.operation === 'delete';
  }

  override savedValues(state: RecordState): unknown[] {
    const saved = state.saved.slice();
    for (const field of state.type.attributes) saved[field.slot] = this.overlay.server.valueOf(state, field);
    return saved;
  }

  override savedSide(state: RecordState, field: Relationship): SavedSide {
    const { server } = this.overlay;
    return server.sideOf(field.many ? server.shownAs(state) : state, field);
  }

  override collect(own: Change, field: Field): void {
    const change = own.operation === 'delete' ? undefined : this.changeOf(own.record, field);
    if (!change) return;
    own.fields.set(
      field.name,
      isRelationshipChange(change) ? renameRecords(change, (other) => this.stateOf(other)) : change,
    );
    (field as Attribute).catchUp?.(own, this);
  }

  override catchUp({ record, fields }: Change, field: Attribute): void {
    const server = this.overlay.server.held.get(record)?.server;
    if (server) field.catchUp!({ record: server, fields } as Change);
  }

  override commit(state: RecordState, field: Field, carried: FieldChange, commit: Commit): void {
    const { overlay } = this;
    this.committed.add(this.changeOf(state, field));
    overlay.write(() => noteAccepted(overlay.server, state, field, carried, commit.stamp));
  }

  changeOf(state: RecordState, { name }: Field): FieldChange | undefined {
    return this.#changeFor(state)?.fields.get(name);
  }

  #changeFor(state: RecordState): Change | undefined {
    return this.#changes.get(this.overlay.server.shownAs(state));
  }
}
