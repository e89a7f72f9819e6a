import assert from 'node:assert/strict';
import { attributeFact, partsOf, SIDES } from './schema.js';
import { typeOf } from './view.js';

/** One call of `save()`: what the app meant by it, and the checks of its request. */
export class Save {
  isDone = false;
  /** Whether it got no answer, so that a later save may send its fields again. */
  isLost = false;
  /** The facts that it has changed on the server, and those that others have changed since it was called. */
  changes = [];
  overtaken = new Set();
  /** By key, for the record and each that it embeds: its `name`, and whether that was an edit. */
  #names = new Map();
  #editedSides;
  /** When its request left: the attributes that the lock could not vouch for. */
  #stale;
  #world;

  constructor(world, record) {
    const { view, ledger, audit } = world;
    this.#world = world;
    this.record = record;
    this.key = view.keyOf(record);
    this.intent = ledger.wishes();
    if (world.changedOnly && !world.isBusy()) this.#editedSides = record.changedRelationships();

    const steps = (view.sides.get(this.key).steps ?? []).flatMap((key) => view.records.get(key) ?? []);
    for (const member of [record, ...steps]) this.#noteName(view.keyOf(member), member);
    // An edited child takes its list along, though that is known only in part.
    const list = SIDES.project.find(({ isEmbedded }) => isEmbedded);
    if (steps.some((step) => step.hasChanges)) audit.sideEdited(this.key, list);
  }

  /** It sends the record as it was at `save()`, but for what payloads have changed since and the app had not. */
  checkSent({ method, json }) {
    const { known, changedOnly, audit } = this.#world;
    const { key } = this;
    this.#stale = known.staleFacts();
    if (method === 'POST' || !known.has(key)) return;
    const check = (field, values) =>
      values.includes(json[field]) || assert.fail(`${key} sent ${field} ${json[field]}, not ${values.join(' or ')}`);
    const unedited = (field) => (changedOnly ? undefined : known.value(key, field));
    check('slug', [unedited('slug')]);
    // The lock goes with every update. Where someone else has changed an edited field, it is an earlier version.
    const revision = known.value(key, 'revision');
    if (!(json.revision < revision)) check('revision', [revision]);

    const { name, isEdited, isInDoubt } = this.#names.get(key);
    // With `changedOnly`, an edit that the server has meanwhile come to have is no change.
    const edited = changedOnly && name === known.value(key, 'name') ? undefined : name;
    if (json.name === name && this.#world.saves.some((other) => other.isLost && other.key === key)) return;
    check('name', isInDoubt ? [edited, unedited('name')] : [isEdited ? edited : unedited('name')]);

    for (const side of this.#editedSides ? SIDES[typeOf(this.record)] : []) {
      // A list may hold an edit of a member that has been unloaded, which nothing shows.
      const isHidden = side.isEmbedded || (side.many && audit.unloaded.size > 0);
      // The pages that it loads first may bring a member that the app has moved elsewhere.
      const isOnLaterPage =
        side.isLinked && [...this.intent.keys()].some((fact) => fact.startsWith(`${key} ${side.name} `));
      if (!isHidden && !isOnLaterPage && !(side.name in this.#editedSides)) check(side.name, [undefined]);
    }
  }

  /** With `changedOnly` or a lock, its update changes nothing on the server but what the user edited. */
  checkChanges({ json }, changes) {
    const { audit, changedOnly, deleted, ledger } = this.#world;
    if (!changedOnly && !json.revision) return;
    const sent = this.#recordsIn(json);
    const sentSides = new Map();
    for (const [key, fields] of sent) {
      for (const { name, many } of SIDES[key === this.key ? typeOf(this.record) : 'step']) {
        if (name in fields) sentSides.set(`${key}.${name}`, many || !changedOnly || key !== this.key);
      }
    }
    for (const [fact, value] of changes) {
      // An embedded child's own key may undo an edge that its owner's list makes again.
      if (changes.filter(([other]) => other === fact).length === 2) continue;
      const { keys, side } = partsOf(fact);
      // A child that joined the list while this save waited is sent as it then stands.
      if (!side && !this.#names.has(keys[0]) && ledger.wasWished(fact, value)) continue;
      // An embedded child is sent whole even with `changedOnly`, so only a lock guards its attributes.
      const isWhole = !changedOnly || keys[0] !== this.key;
      if (!side && isWhole && (!sent.get(keys[0]).revision || this.#stale.has(fact))) continue;
      audit.checkAsked({ fact, value, sentSides, deleted, intent: this.intent, isOvertaken: this.overtaken.has(fact) });
    }
  }

  /** It has succeeded, so the edits that it sent are the server's. */
  commit({ json, startedAt }, answered, now) {
    const { known } = this.#world;
    for (const [key, sent] of json ? this.#recordsIn(json) : []) {
      const { name: taken, isEdited, isInDoubt = true } = this.#names.get(key) ?? {};
      // An edit that `changedOnly` left out, since the server had that value, counts as saved too.
      const name = sent.name ?? taken;
      const answer = answered.find((record) => record.key === key) ?? {};
      if (isEdited) known.receive({ key, name, revision: answer.revision }, now, { since: startedAt, isSent: true });
      if (isInDoubt && (!answer.name || key !== this.key || known.isOutdated(answer))) known.lose(key);
    }
  }

  #recordsIn(json) {
    const keyOf = (step) => step.key ?? this.#world.database.row(step.id).key;
    return new Map([[this.key, json], ...(json.steps ?? []).map((step) => [keyOf(step), step])]);
  }

  /** While other saves are out, an edit may be one that an earlier save settles, or one that only holds a value against it. */
  #noteName(key, record) {
    const { name } = record;
    const busy = this.#world.saves.filter(({ isDone }) => !isDone);
    const isChanged = 'name' in record.changedAttributes();
    const isTaken = busy.some((other) => other.#names.get(key)?.name === name);
    const isInDoubt = isChanged ? isTaken : busy.length > 0 && this.intent.has(attributeFact(key, 'name'));
    this.#names.set(key, { name, isEdited: isChanged && !isTaken, isInDoubt });
  }
}
