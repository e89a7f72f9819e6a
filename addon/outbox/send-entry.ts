import { NotFoundError } from '../core/adapters/errors.ts';
import type { Attribute } from '../core/cache/attribute.ts';
import type { Change } from '../core/cache/change.ts';
import { doubts } from '../core/cache/doubts.ts';
import type { RecordState } from '../core/cache/record-state.ts';
import { Relationship } from '../core/cache/relationship.ts';
import type { Stamp } from '../core/cache/timeline.ts';
import { hasSentChange } from '../core/nested/sent-changes.ts';
import { inBackground } from '../core/reads/read.ts';
import { refetch } from '../core/reads/reload.ts';
import { adapterOf } from '../core/requests/context.ts';
import { isInvalidError, recordErrors } from '../core/requests/record-errors.ts';
import { RequestCapture } from '../core/requests/request-capture.ts';
import { noop } from '../core/support/values.ts';
import type { Attempt, SaveRequest } from '../core/writes/intercept.ts';
import { runSave } from '../core/writes/save.ts';
import { isConflict, isLost, isNotFound } from '../core/writes/send.ts';
import { presenceOf } from '../persist/presence.ts';
import { GraphSave } from '../save-all/graph-save.ts';
import { saveGraph } from '../save-all/save-all.ts';
import { askForCreated } from './ask-for-created.ts';
import { contradictedIn, settleInverses } from './check-inverses.ts';
import { CLAIM_LIFETIME, ifClaimedBy, keepClaim, newClaim } from './claim.ts';
import { conflictsIn } from './conflicts.ts';
import { adapterOptionsOf, type Entry, rootsOf } from './entry.ts';
import { EntryEditor } from './entry-editor.ts';
import { addIdempotencyKey, waitsForKey } from './idempotency.ts';
import { inversesOf } from './inverses.ts';
import { isOffline, keepsWaiting, type Network } from './network.ts';
import { noteAccepted, unsentIn } from './overlay/accept.ts';
import { fieldsOf, type Layer } from './overlay/layer.ts';
import { readCurrent, withhold } from './read-current.ts';
import { removeAccepted } from './remove-accepted.ts';
import { creates, type EntryRow, exportError, unclaimed } from './rows.ts';
import { idsOfCreated, type RowUpdate, type StoredEntries } from './stored-entries.ts';
import { splitOff, strandedIn } from './stranded.ts';

/** The entry needs the user, and this is why. */
class Verdict extends Error {
  constructor(readonly status: 'conflict' | 'uncertain') {
    super(
      status === 'conflict'
        ? 'Someone else has changed the same field.'
        : 'A request got no answer, so the server may or may not have it.',
    );
  }
}

/** Another tab has the entry, or has changed it. */
const TAKEN = new Error();

/** One try at sending one entry. */
export class Sending {
  readonly #editor: EntryEditor;
  #hasClaim = false;
  #isAccepted = false;
  /** Whether the server is known not to have what a lost request carried. */
  #wasNotDone = false;
  #failure: { error: unknown } | undefined;
  #finishing: Promise<void> | undefined;
  #stopClaiming = noop;
  /** The row on which this try is based, and its changes as they showed. */
  readonly #row: EntryRow;
  readonly #layer: Layer;
  /** The children that could not be read first. */
  readonly #unread = new Set<RecordState>();

  constructor(
    private readonly stored: StoredEntries,
    private readonly network: Network,
    private readonly entry: Entry,
  ) {
    this.#editor = new EntryEditor(entry, stored.display.overlay, (request, attempt) =>
      this.#deliver(request, attempt),
    );
    this.#row = entry.row;
    this.#layer = entry.layer;
  }

  /** Rejects if the entry is to be tried again later. Else it has left the outbox, or needs the user. */
  async run(): Promise<void> {
    try {
      await this.#send(true);
    } catch (error) {
      if (this.#isAccepted) return await this.#finishing;
      await (error === TAKEN ? this.#giveBack() : this.#fail(error));
    } finally {
      this.#stopClaiming();
    }
    await this.#finishing;
  }

  async #send(mayRepeat: boolean): Promise<void> {
    const { entry } = this;
    const { isLost, idempotency } = entry.row;
    // The same request again needs no newer values.
    if (!(isLost && idempotency) && (await this.#isDoneAlready())) return this.#finishUnsent();
    if (creates(entry.row) && (!this.network.isReachable || isOffline()))
      await this.network.ping(this.#captureOf(rootsOf(entry)[0]!));

    this.#failure = undefined;
    const holders = rootsOf(entry).map(({ record }) => this.#editor.stateOf(record));
    const options = { adapterOptions: adapterOptionsOf(entry) };
    this.#checkUnchanged();
    if (entry.row.operations) {
      const [failure] = (await saveGraph(holders, this.#editor, { ...options, atomic: true })).failed;
      if (failure) this.#failure ??= failure;
    } else {
      const save = new GraphSave(holders[0]!, options, { editor: this.#editor }, () => false);
      await runSave(save).catch((error: unknown) => (this.#failure ??= { error }));
    }

    const { error } = this.#failure ?? {};
    if (!this.#failure) {
      if (this.#isAccepted) return;
      // A delete that had its turn first has left nothing to save, but it needs the id of what the server may have.
      if (entry.row.isLost && creates(entry.row)) throw TAKEN;
      return this.#finishUnsent();
    }
    // Someone else has been first. Their change may not touch this one.
    if (!mayRepeat || !isConflict(error) || !rootsOf(entry).some(({ operation }) => operation === 'update'))
      throw error;
    await this.stored.update(
      entry,
      ifClaimedBy(this.stored.tab, () => ({ idempotency: undefined })),
    );
    return this.#send(false);
  }

  #captureOf({ record }: Pick<Change, 'record'>): RequestCapture {
    const editor = this.#editor;
    return new RequestCapture(
      editor.stateOf(record),
      { adapterOptions: adapterOptionsOf(this.entry) },
      { editor, captures: new Map() },
    );
  }

  /** Reads what an update is about, so that it sends no stale value. Throws if someone else has changed the same field. */
  async #isDoneAlready(): Promise<boolean> {
    const { entry } = this;
    const { row, layer } = entry;
    const roots = rootsOf(entry);
    const adapterOptions = adapterOptionsOf(entry);
    if (row.isLost && creates(row) && (await this.#findsCreated())) return true;

    await this.#readUpdated();
    await this.#checkInverses();
    // What looks like a conflict may be the work of a lost create.
    if (!this.#mustAsk) this.#checkConflicts();
    const stranded = this.#stranded();
    if (stranded.length) {
      await splitOff(this.stored, entry, stranded);
      throw TAKEN;
    }
    const hasOptions = Object.keys(adapterOptions ?? {}).length > 0;
    const isUpdate = layer.changes.every(({ operation }) => operation === 'update');
    return isUpdate && !hasOptions && roots.every((root) => !hasSentChange(this.#captureOf(root)));
  }

  #checkConflicts(): void {
    if (conflictsIn(this.stored.display.overlay.server, this.#layer).length) throw new Verdict('conflict');
  }

  async #readUpdated(): Promise<void> {
    const roots = rootsOf(this.entry);
    const updates = this.#layer.changes.filter(({ operation }) => operation === 'update');
    const stamps = updates.map(({ record }) => record.stamp);
    for (const [index, change] of updates.entries()) {
      // Its owner's answer may have brought a child.
      if (roots.includes(change) || change.record.stamp === stamps[index])
        await this.#read(change, roots.includes(change));
    }
    this.#checkUnchanged();
  }

  async #checkInverses(): Promise<void> {
    const { stored, entry } = this;
    const contradicted = contradictedIn(stored, entry);
    if (!contradicted.length) return;
    const read = (record: RecordState) => readCurrent(stored.display, () => this.#captureOf({ record }));
    await settleInverses(stored, entry, contradicted, read);
    throw TAKEN;
  }

  #stranded(): Change[] {
    return strandedIn(this.stored.display.overlay.server, this.entry, (change) => this.#captureOf(change));
  }

  async #read(change: Change, isRoot: boolean): Promise<void> {
    this.#checkUnchanged();
    const state = this.#editor.stateOf(change.record);
    if (isRoot && state.isDeletionSaved)
      throw Object.assign(new NotFoundError(undefined, `${state} has been deleted.`), { status: 404 });
    try {
      await readCurrent(this.stored.display, () => this.#captureOf(change));
      this.network.note();
    } catch (error) {
      this.#checkUnchanged();
      if ((isRoot && !this.entry.row.isInsisted) || keepsWaiting(error)) throw error;
      // A child may have no URL of its own.
      if (!isRoot) this.#unread.add(state);
    }
  }

  /** Looks for a record whose id is the client's. Throws if nothing can tell whether a lost create was done. */
  async #findsCreated(): Promise<boolean> {
    const { entry } = this;
    const roots = rootsOf(entry);
    const created = entry.layer.changes.filter(({ operation }) => operation === 'create');
    const named = roots.filter(({ operation, record }) => operation === 'create' && record.id);
    const isAllNamed = roots.every(({ operation, record }) => operation !== 'create' || record.id);
    if (named.length && isAllNamed) {
      try {
        for (const root of named) await readCurrent(this.stored.display, () => this.#captureOf(root));
        return true;
      } catch (error) {
        this.#checkUnchanged();
        if (!isNotFound(error)) throw error;
        this.#wasNotDone = true;
      }
    } else if (!created.every(({ record }) => record.id) && !this.#canAsk) throw new Verdict('uncertain');
    return false;
  }

  /** Whether the adapter can look for what a lost request may have created. */
  get #canAsk(): boolean {
    const { record, operation } = this.entry.layer.changes[0]!;
    return operation === 'create' && !this.entry.row.operations && !!adapterOf(record.type).findCreated;
  }

  get #mustAsk(): boolean | undefined {
    const { isLost, idempotency } = this.entry.row;
    return isLost && !idempotency && !this.#wasNotDone && this.#canAsk;
  }

  #checkUnchanged(): void {
    const { entry, stored } = this;
    const isSame = this.#isBasedOn(entry.row) && entry.layer === this.#layer && !entry.unloads;
    if (!isSame || !stored.display.entries.has(entry)) throw TAKEN;
  }

  /** A lost row that has been written since may tell of another tab's try, and nothing that this one has learnt then holds. */
  #isBasedOn({ edition, revision, isLost }: EntryRow): boolean {
    return edition === this.#row.edition && (!isLost || this.#hasClaim || revision === this.#row.revision);
  }

  async #claim(hasLeft: boolean): Promise<void> {
    const { stored, entry } = this;
    const claim = newClaim(stored.tab, hasLeft);
    const { revision } = entry.row;
    const take: RowUpdate = (found) =>
      (this.#hasClaim ? found.claim?.tab === stored.tab : found.revision === revision && !found.claim && !found.status)
        ? { claim }
        : undefined;
    this.#checkUnchanged();
    await presenceOf(stored.session).ready;
    stored.claimed.add(entry.key);
    if (!(await stored.update(entry, take).catch(noop))) throw TAKEN;
    if (!this.#hasClaim) this.#stopClaiming = keepClaim(stored, entry.key);
    this.#hasClaim = true;
    // A tab that was frozen until now may have lost its claim, and after a sign-out the token is another user's.
    if (Date.now() - claim.time > CLAIM_LIFETIME / 2 || stored.session.isStopped) throw TAKEN;
  }

  async #deliver(request: SaveRequest, attempt: Attempt): Promise<void> {
    const { stored, entry } = this;
    const mustAsk = this.#mustAsk;
    const ask = async () => {
      // A save that had its turn first may have taken a child away. A repeat goes as it went, though.
      if (!(entry.row.isLost && entry.row.idempotency) && this.#stranded().length) throw TAKEN;
      if (mustAsk) {
        if (await askForCreated(request.saves[0]!)) return this.#claim(false);
        this.#wasNotDone = true;
        this.#checkConflicts();
      }
      await this.#claim(!waitsForKey(entry.row, request.saves));
      await request.ask();
    };
    const accept = (stamp: Stamp) => {
      // Another tab may have deleted a record while its request was out. That delete needs the id in the answer.
      for (const { capture } of request.saves) capture.state = capture.holder = this.#editor.stateOf(capture.state);
      request.accept(stamp);
      this.#finish();
    };
    addIdempotencyKey(stored, entry, request.saves);
    for (const capture of request.saves.flatMap(({ captures }) => captures))
      if (this.#unread.has(capture.state)) withhold(capture);
    try {
      await attempt({ saves: request.saves, ask, accept });
      this.network.note();
    } catch (error) {
      this.#failure = { error };
      for (const { captures } of request.saves) for (const { state } of captures) doubts.peek(state)?.clear();
      // Only a refusal is the record's to show.
      if (isInvalidError(error)) throw error;
      for (const save of request.saves) save.release();
    }
  }

  async #finishUnsent(): Promise<void> {
    // Else a save could merge into it at this very moment.
    await this.#claim(false);
    const { overlay } = this.stored.display;
    const stamp = overlay.cache.timeline.stamp();
    overlay.write(() => {
      // What a read has said is newer.
      for (const [state, field, change] of fieldsOf(this.entry.layer.changes)) {
        const isUnknown =
          !(field instanceof Relationship) && overlay.server.valueOf(state, field as Attribute) === undefined;
        if (isUnknown) noteAccepted(overlay.server, state, field, change, stamp);
        this.#editor.committed.add(change);
      }
      for (const { record, operation } of this.entry.layer.changes)
        if (operation === 'delete') this.#editor.stateOf(record).isDeletionSaved = true;
      this.#finish();
    });
  }

  /** The server has it. Call it in the batch that takes the answer in. */
  #finish(): void {
    const { stored, entry } = this;
    const { display } = stored;
    const { changes } = this.#layer;
    this.#isAccepted = true;
    if (stored.session.isStopped) return;
    const inverses = inversesOf(changes, display.overlay.server);
    // The app has unloaded its records meanwhile, and others show it now.
    if (entry.layer !== this.#layer) stored.showAccepted(entry, idsOfCreated(changes));
    display.overlay.write(() => {
      // What the serializer has left out is not saved.
      const unsent = unsentIn(display.overlay.server, this.#layer, this.#editor.committed);
      display.hide(entry);
      for (const [state, field, change] of unsent) if (state.isLoaded) field.apply(state, change);
    });
    // The answer has not told the ids of some new children, which have left the store.
    const [root] = changes;
    if (
      root!.record.isLoaded &&
      changes.some(({ record, operation }) => operation === 'create' && !record.id && !record.stamp)
    )
      inBackground(root!.record, refetch(root!.record, { adapterOptions: adapterOptionsOf(entry) }));

    this.#finishing = removeAccepted(stored, entry, changes, inverses);
  }

  /** No request of this try has had an effect, so the next need not wait for its claim to run out. */
  async #giveBack(): Promise<void> {
    const release = ifClaimedBy(this.stored.tab, (found) => unclaimed(found, false));
    if (this.#hasClaim) await this.stored.update(this.entry, release).catch(noop);
  }

  async #fail(error: unknown): Promise<void> {
    const { stored, entry } = this;
    const isWaiting = keepsWaiting(error);
    const mayHaveHappened = !!entry.row.claim?.hasLeft && this.#hasClaim && isLost(error);
    // Only a verdict on its values shows that the server has not done an earlier request either.
    const isOpen = mayHaveHappened || (entry.row.isLost && !this.#wasNotDone && !isInvalidError(error));
    const status = error instanceof Verdict ? error.status : isOpen && creates(entry.row) ? 'uncertain' : 'refused';
    const messages = entry.layer.changes.flatMap(({ record }, index) =>
      [...(recordErrors.peek(this.#editor.stateOf(record))?.origins ?? [])].map(
        ([{ message }, { key }]): [number, string, string] => [index, key, message],
      ),
    );
    const { revision } = entry.row;
    const update: RowUpdate = (found) => {
      if (this.#hasClaim ? found.claim?.tab !== stored.tab : found.revision !== revision || !this.#isBasedOn(found))
        return undefined;
      const values = unclaimed({ ...found, isLost: found.isLost && !this.#wasNotDone }, mayHaveHappened);
      return isWaiting
        ? values
        : { ...values, status, error: exportError(error), messages: isInvalidError(error) ? messages : undefined };
    };
    this.network.note(error);
    if (this.#hasClaim || !isWaiting) {
      const isStored = await stored.update(entry, update).catch(noop);
      if (isStored && !isWaiting && error instanceof Error) entry.cause = error;
      if (isStored === undefined) throw error;
    }
    if (isWaiting) throw error;
  }
}
