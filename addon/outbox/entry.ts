import type { Change } from '../core/cache/change.ts';
import { recordFor } from '../core/cache/record-state.ts';
import type { Model } from '../core/schema/public-types.ts';
import { dirty, type Signal, track } from '../core/support/tracking.ts';
import type { Hash } from '../core/support/values.ts';
import { decode } from '../stored/values.ts';
import type { EntryConflict } from './conflicts.ts';
import type { Layer } from './overlay/layer.ts';
import { type EntryRow, importError } from './rows.ts';

export type EntryStatus = 'waiting' | 'sending' | 'refused' | 'conflict' | 'uncertain';

/** What the user can decide. */
export interface Decisions {
  retry(entry: Entry): Promise<void>;
  discard(entry: Entry): Promise<void>;
  conflictsOf(entry: Entry): EntryConflict[];
}

/** A save that the server does not have yet. All of it is tracked. */
export class Entry {
  /** @internal Its changes in the store's terms. */
  layer: Layer;
  /** @internal Why it cannot be sent as it was stored. */
  misfit: Error | undefined;
  /** @internal While this is not zero, its layer names records that have been unloaded, and it must not be sent. */
  unloads = 0;
  /** @internal The error itself, in the tab that met it. */
  cause: Error | undefined;

  readonly #decisions: Decisions;
  #signal: Signal | undefined;

  /** @internal */
  constructor(
    /** @internal */
    readonly key: string,
    /** @internal */
    public row: EntryRow,
    decisions: Decisions,
  ) {
    this.layer = { key, changes: [] };
    this.#decisions = decisions;
  }

  /** @internal Keeps Vue from wrapping it. */
  get __v_skip(): boolean {
    return true;
  }

  /** It is `null` only if the app no longer has that model. */
  get record(): Model | null {
    this.#track();
    const state = this.layer.changes[0]?.record;
    return state ? recordFor(state) : null;
  }

  get operation(): 'create' | 'update' | 'delete' {
    return this.#track().changes[0]!.operation;
  }

  get status(): EntryStatus {
    const { claim, status = 'waiting' } = this.#track();
    if (this.misfit && status !== 'uncertain') return 'refused';
    return claim ? 'sending' : status;
  }

  /** Why it needs the user, if it does. */
  get error(): Error | null {
    const { error } = this.#track();
    return this.misfit ?? (error ? (this.cause ??= importError(error)) : null);
  }

  /** The fields that it changes, and that someone else has changed too. */
  get conflicts(): EntryConflict[] {
    return this.#track().status === 'conflict' ? this.#decisions.conflictsOf(this) : [];
  }

  /** Sends it again, with its own values where there is a conflict. Resolves when nothing more can be sent. */
  retry(): Promise<void> {
    return this.#decisions.retry(this);
  }

  /** Takes its change back. */
  discard(): Promise<void> {
    return this.#decisions.discard(this);
  }

  /** @internal */
  changed(): void {
    dirty(this.#signal);
  }

  #track(): EntryRow {
    this.#signal = track(this.#signal);
    return this.row;
  }
}

/** The changes that are requests or operations of their own. */
export const rootsOf = ({ row, layer }: Entry): Change[] =>
  (row.operations ?? [0]).flatMap((index) => layer.changes[index] ?? []);

export const adapterOptionsOf = ({ row }: Entry): Hash | undefined => decode(row.adapterOptions) as Hash | undefined;
