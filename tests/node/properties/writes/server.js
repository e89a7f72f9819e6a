import { Handler, payloadOf, Refusal, render } from './api.js';
import { crosses, findAsker, isSeenBy, leavesOutDeleted } from './audit.js';
import { factsOf, partsOf, PLACES, typeOf } from './facts.js';
import { singular } from './json-api.js';

/** What may become of a request. */
export const FATES = {
  answered: {},
  'answered with little': { isTerse: true },
  'pushed, then answered': { isPushed: true },
  refused: { status: 422 },
  'lost on its way': { isDropped: true, isLost: true },
  'done, but its answer lost': { isLost: true },
};

const ERRORS = { errors: [{ detail: 'No', source: { pointer: '/data/attributes/name' } }] };

/** Carries requests out, has each change audited, and tells the picture of it. */
export class Server {
  /** The deleted rows that the app has been told of, each with when it last was. */
  #knownDeleted = new Map();

  constructor(world) {
    this.world = world;
    this.database = world.database;
  }

  /** Gives the request its `answer`. */
  handle(request, fate) {
    if (fate.isDropped || fate.status) return void (request.answer = { ...fate, body: ERRORS });
    const { database, world } = this;
    const isLost = !!fate.isLost;
    // A row whose create was never answered is a stranger to the app, so it gets a key of its own.
    const mark = isLost ? `~${world.picture.now()}` : '';
    const handler = new Handler(database, world.settings, this.#rules(request, fate, mark));
    let makeBody, changes;
    try {
      changes = database.transaction(() => (makeBody = handler.handle(request)));
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
      return void (request.answer = { ...error, isLost, body: error.status === 422 ? ERRORS : {} });
    }
    const body = makeBody();
    request.answer = { status: body ? 200 : 204, body, isLost, changes, created: handler.created };
    request.puts = handler.puts;
    for (const row of handler.created) {
      const knownAt = isLost ? world.picture.now() : Infinity;
      Object.assign(row, { calls: request.calls, knownAt, isUntold: handler.rules.isTerse });
      if (fate.isTerse && row.type === 'task' && request.path.startsWith('/projects')) world.nameless.add(row.key);
    }
    const isGuarded = (key) => world.settings.isLocked && handler.updated.some((row) => row.key === key);
    this.#record(request, changes, mark, isGuarded);
    if (fate.isPushed) this.push(changes);
  }

  #record(request, changes, mark, isGuarded) {
    const { picture } = this.world;
    const asSent = (text) => (mark && typeof text === 'string' ? text.replaceAll(mark, '') : text);
    const askers = changes.map((change) =>
      findAsker(this.world, request, { ...change, fact: asSent(change.fact), value: asSent(change.value) }, isGuarded),
    );
    for (const [index, { fact, value, how }] of changes.entries()) {
      const call = askers[index];
      const isDrafts = call?.intent.get(fact)?.[0].place === 'draft';
      const isStrangers = mark && `${fact} ${value}`.includes(mark);
      const isCrossed = crosses(this.world, request, changes[index]);
      const by = isStrangers ? 'other' : isDrafts ? 'draft' : call ? 'store' : isCrossed ? undefined : how;
      picture.served(fact, value, by, request);
      const { from } = changes[index];
      if (isCrossed || leavesOutDeleted(request, changes[index])) picture.historyOf(fact).at(-1).undone = from;
      if (leavesOutDeleted(request, changes[index])) {
        for (const place of PLACES) picture.release(place, (wish) => wish.fact === fact && wish.value === from);
      }
      // A move that another save has undone is an edit again, in the store.
      const undoesDraft = fact.endsWith('.project') && picture.wishes.draft.get(fact)?.value === changes[index].from;
      if ((isCrossed || undoesDraft) && !picture.wishes.store.has(fact)) picture.open('store', fact);
      if (isCrossed && undoesDraft) picture.open('draft', fact);
      if (isDrafts) this.#yieldToStore(changes[index], [call]);
      // What the draft saves takes the place of an earlier edit in the store.
      if (isDrafts) picture.release('store', (wish) => wish.fact === fact && wish.at < call.at);
    }
  }

  /** A save of the store that still waits sends the store's edit, and so has the last word over the draft's. */
  #yieldToStore({ fact, value }, askers) {
    const { calls, picture } = this.world;
    const wants = (where) => (call) => call.place === where && call.intent.has(fact);
    if (askers.some(wants('draft')) && calls.some(wants('store')))
      picture.release('draft', (wish) => wish.fact === fact && wish.value === value);
  }

  #rules(request, fate, mark) {
    const { picture, settings, nameless, unloads } = this.world;
    const { calls, leftAt, method } = request;
    const wasContact = (row) =>
      this.world
        .keys('project')
        .some((key) => picture.historyOf(`${key}.contact`).some(({ value }) => value === row.key));
    const isUntouched = (call) =>
      calls.length === 1 && call.at > this.world.editedAt && (call.place === 'draft' || !picture.wishes.draft.size);
    return {
      // A child that is not told its id gives way to the next read, and so would an edit that it got meanwhile.
      isTerse:
        fate.isTerse &&
        (!/"tasks(_attributes)?":\[\{/.test(JSON.stringify(request.body) ?? '') ||
          (calls.every(isUntouched) && this.world.calls.length === 1)),
      keyFor: (key) => key + mark,
      wasUnloaded: (key) =>
        calls.some(({ absent }) => absent.includes(key)) ||
        unloads.some((unload) => unload.key === key && calls.some(({ at }) => at < unload.at)),
      isNameless: (key) => nameless.has(key),
      // A fragment keeps the id of a deleted record, as a column of JSON would, where this server clears it.
      mayReuse: (row) => settings.reusesIds && !wasContact(row) && this.#canTellReuse(row, request, fate),
      // Nor can a request that left before that answer mean the new row. A graph, though, must delete first.
      couldMean: (row) =>
        !row.former ||
        leftAt > row.knownAt ||
        (method === 'DELETE' && calls.length === 1 && row.calls.length === 1 && row.calls[0] === calls[0]),
      isUnwanted: (key) =>
        request.deleted.some((wish) => wish.fact === `${key}.exists` && isSeenBy(calls, wish)) ||
        calls.some(({ intent }) => intent.get(`${key}.exists`)?.some(({ value }) => value === null)),
      hasHeld: (project, task) =>
        picture.historyOf(`${task}.project`).some(({ value, isServed }) => isServed && value === project),
    };
  }

  /** Whether the app could tell that a request's new row has taken the id of this deleted one. */
  #canTellReuse(row, { leftAt }, { isLost, isTerse }) {
    const heardAt = this.#knownDeleted.get(row);
    // Of two creates that overlap, only news of the deletion before the second has left tells which has kept the id.
    if (row.knownAt === Infinity && !(heardAt < leftAt)) return false;
    // What comes by that id while the create is out is taken for the new record.
    const [created] = this.world.picture.historyOf(`${row.key}.exists`).filter(({ value }) => value);
    if (created.by === 'other' && created.at > leftAt && !heardAt) return false;
    // Only the create's answer can show that a record which the app still holds has lost its id.
    return heardAt > (row.knownAt ?? 0) || !(isLost || isTerse);
  }

  /** The app is about to get this answer. */
  delivering({ method, path, body, calls, deleted, answer: { status, isLost, created = [], changes = [] } }) {
    const { picture, refusals } = this.world;
    if (isLost) return;
    const isWritten = status < 300 && method !== 'GET';
    const [, plural, id, action] = path.split('/');
    const kept = method === 'DELETE' && status === 422 && !action && this.database.find(singular(plural), id);
    // With calls from both places under way, the request does not tell whose deletion was refused.
    const refused =
      kept && calls.every(({ place }) => place === calls[0].place) && calls[0]?.intent.get(`${kept.key}.exists`)?.[0];
    if (refused && refused.place === calls[0].place) refused.refusedAt ??= picture.now();
    // What the draft saves takes the place of an earlier edit in the store, even where the server has nothing to change.
    for (const { intent, at } of isWritten ? calls : [])
      picture.release('store', (wish) => wish.at < at && intent.get(wish.fact)?.[0].place === 'draft');
    // A fragment that the draft sends whole lacks a deleted record, even if that was the store's choice.
    if (calls.some(({ place }) => place === 'draft'))
      picture.release(
        'store',
        ({ fact, value }) => fact.endsWith('.contact') && deleted.some((wish) => wish.fact === `${value}.exists`),
      );
    for (const [fact, value] of isWritten ? this.database.facts : []) this.#yieldToStore({ fact, value }, calls);
    if (isWritten && this.database.cascades && path.startsWith('/projects')) this.#releaseLeftOut(body, calls);
    if (status === 409) refusals.push({ keys: this.#keysIn(path, body), at: picture.now() });
    for (const row of created) row.knownAt = picture.now();
    for (const { fact, value, how } of changes) {
      const { key, field } = partsOf(fact);
      // Only a graph takes a record for deleted once its owner has left it out.
      const isTold = how === 'whole' ? calls.every(({ isGraph }) => isGraph) : how !== 'effect';
      if (field === 'exists' && !value && isTold) this.#tellDeleted(this.database.rows.get(key));
    }
  }

  /** To delete an embedded task is to leave it out, and the store's edits of it go with it. */
  #releaseLeftOut(body, calls) {
    const { world } = this;
    const isSent = (key) => body?.tasks?.some((task) => task.key === key);
    for (const { place, intent } of calls) {
      const isDeleted = (key) => intent.has(`${key}.exists`) && world.mayBeDeleted(place, key) && !isSent(key);
      world.picture.release('store', ({ fact }) => {
        const { key, field } = partsOf(fact);
        return typeOf(key) === 'task' && field !== 'exists' && isDeleted(key);
      });
    }
  }

  #tellDeleted(row) {
    this.#knownDeleted.set(row, this.world.picture.now());
  }

  /** The records that a request updates. A 409 does not say which of them it is about. */
  #keysIn(path, body) {
    const [, plural, id] = path.split('/');
    const children = [body.tasks, body.tasks_attributes].flat().map((task) => ({ type: 'tasks', id: task?.id }));
    const named = body['atomic:operations']?.map(({ data, ref }) => data ?? ref) ?? [{ type: plural, id }, ...children];
    return named.map(({ type, id }) => this.database.find(singular(type), id)?.key);
  }

  /** Has the second writer make a change. */
  asOther(change) {
    const changes = this.database.transaction(change);
    for (const { fact, value } of changes) this.world.picture.served(fact, value, 'other');
    return changes;
  }

  /** Tells the app of the rows that have changed, as a socket would. */
  push(changes) {
    const keys = new Set(changes.map(({ fact }) => partsOf(fact).key));
    this.pushRows([...keys].map((key) => this.database.rows.get(key)));
  }

  pushRows(rows) {
    const { database, world } = this;
    const { style } = world.settings;
    for (const row of rows.filter(({ key }) => !database.has(key))) {
      if (row.heir) continue;
      this.#tellDeleted(row);
      world.store.pushDeletion(row.type, row.id);
    }
    for (const row of rows.filter(({ key }) => database.has(key))) {
      if (row.isUntold && row.knownAt !== Infinity)
        Object.assign(row, { isUntold: false, toldAt: world.picture.now() });
      for (const fact of factsOf(row.key, world.keys()))
        (world.picture.historyOf(fact).findLast(({ isServed }) => isServed).pushes ??= []).push(world.picture.now());
      world.store.pushPayload(
        row.type,
        payloadOf(row, style, () => render(database, row, style)),
      );
    }
  }
}
