// The second invariant: no request carries a change that the user did not make, or has taken back.
import assert from 'node:assert/strict';
import { partsOf, targetOf } from './facts.js';

/** Whether a call's wishes, or the lack of any, allow a change of the server. */
function allows({ picture, database, settings, unloads, doubted }, call, { fact, value, how }) {
  const history = picture.historyOf(fact);
  const wishes = call.intent.get(fact) ?? [];
  for (const wish of wishes) {
    if (wish.value === value) return true;
    if (wish.isOpen && history.some((event) => event.value === value)) return true;
    const target = targetOf(fact, wish.value);
    if (value === null && (wish.isOpen || (target && !picture.stands(call.place, target)))) return true;
  }
  // A fragment cannot name a record that is new, or that the same request creates, so that part of it goes as it was.
  const mustWait = (wish) =>
    fact.endsWith('.contact') &&
    wish.value &&
    (!database.rows.has(wish.value) || database.rows.get(wish.value).calls?.includes(call));
  if (wishes.some((wish) => picture.isFirm(wish) && !mustWait(wish)) || partsOf(fact).field === 'exists') return false;

  // A record that is unloaded while its save waits no longer follows the server.
  const isUnloaded = unloads.some(({ key, at }) => key === partsOf(fact).key && at > call.at);
  if (isUnloaded && history.some((event) => event.isServed && event.value === value)) return true;

  // After a write that got no answer, its fields count as changed, and so are sent as the app last heard them.
  const served = history.filter(({ isServed }) => isServed);
  if (doubted.has(fact) && served.at(-1).by === 'other' && served.at(-2).value === value) return true;

  // It may put back what a crossing save has undone, or a deleted record that a save left out and the server still has.
  const { undone } = served.at(-1);
  if (undone === value || (value && served.findLast((event) => event.value)?.undone === value)) return true;
  // A list lacks the task that such a save has put back in it unheard.
  if (undone && how === 'whole' && fact.endsWith('.project') && !value) return true;

  // An update sends what the app last heard, which the server may have changed without its hearing.
  const isUnheard = ({ by, isLost }) => isLost || (by === 'other' && (!settings.changedOnly || how === 'whole'));
  const last = history.findLastIndex(isUnheard);
  // A request that was out has written over the second writer, and the app cannot tell which of them came last.
  const isOverwritten = ({ request }) => request?.leftAt < (history[last].pushes?.[0] ?? Infinity);
  if (history[last]?.by === 'other' && history[last].value === value && history.slice(last).some(isOverwritten))
    return true;
  // A list that is sent whole lacks the tasks that have joined it unheard.
  if (how === 'whole' && !value && last > 0 && fact.endsWith('.project')) return true;
  const isDeleted = (event, target = targetOf(fact, event.value)) =>
    target &&
    picture
      .historyOf(`${target}.exists`)
      .slice(1)
      .some((event) => !event.value);
  const asSent = (event) => (isDeleted(event) ? [event.value, null] : [event.value]);
  return history.slice(0, Math.max(last, 0)).some((event) => event.isServed && asSent(event).includes(value));
}

/** Under a lock, the user writes over someone else only with a later edit, or after the server has refused one. */
function passesLock({ picture, database, refusals, unloads }, call, { fact }) {
  const served = picture.historyOf(fact).filter(({ isServed }) => isServed);
  const last = served.at(-1);
  // Two users' changes of a list are merged.
  if (partsOf(fact).member) return false;
  // Someone who has put an earlier value back may seem to have changed nothing.
  // So may someone who has done what the user had meant to.
  const isRepeat = (event) => event !== last && event.value === last.value && !(event.at > last.at);
  if (last.by !== 'other' || picture.historyOf(fact).some(isRepeat)) return false;
  // An edit that began on a record which had been unloaded had no value to be based on.
  if (unloads.some(({ key }) => served.slice(0, -1).some(({ value }) => targetOf(fact, value) === key))) return false;
  const wasRefused = refusals.some(({ keys, at }) => keys.includes(partsOf(fact).key) && at < call.at);
  // An edit that began before the app was told any version has none to send.
  const { isUntold, toldAt } = database.rows.get(partsOf(fact).key);
  return !call.intent.get(fact)?.some(({ at }) => wasRefused || at > last.at || isUntold || at < toldAt);
}

/** In a graph, a task moves to its new project before the old one lets it go, unless tasks change places. */
function checkMovedFirst({ picture }, calls, { fact, from, value }) {
  const { key, field } = partsOf(fact);
  if (value !== null || !['project', 'exists'].includes(field) || !calls.every(({ isGraph }) => isGraph)) return;
  const destinationOf = (call, fact) =>
    call.intent.get(fact)?.find((wish) => wish.place === call.place && picture.isFirm(wish))?.value;
  const isMoving = (call) => {
    const destination = destinationOf(call, `${key}.project`);
    // A draft's save sends the store's moves too.
    const isCircle = [...call.intent].some(
      ([other, wishes]) =>
        other.endsWith('.project') &&
        wishes.some((wish) => (wish.isOpen ? picture.historyOf(other) : [wish]).some(({ value }) => value === from)),
    );
    // A deleted task waits for the others that its watchers go to.
    const deletes = [...call.intent].some(([other, [wish]]) => /^t.*exists$/.test(other) && !wish.value);
    return (
      !(deletes && [...call.intent.keys()].some((other) => partsOf(other).member)) &&
      destination &&
      picture.stands(call.place, destination) &&
      !isCircle &&
      !call.intent.get(`${key}.exists`)?.some((wish) => !wish.value)
    );
  };
  assert.ok(!calls.every(isMoving), `${key} leaves its project before it has joined the next`);
}

/** The store's calls know nothing of what the draft wishes. */
export const isSeenBy = (calls, { place }) => place === 'store' || calls.some((call) => call.place === place);

/** A relationship is sent without a record that the user has deleted, unless the server had refused that by then. */
export function leavesOutDeleted({ path, calls, deleted, leftAt }, { fact, from, value, how }) {
  const { key, field } = partsOf(fact);
  const wished = calls.flatMap(({ intent }) => intent.get(fact) ?? []).map((wish) => targetOf(fact, wish.value));
  const gone = [...wished, targetOf(fact, from), (field === 'project' || field === 'exists') && how === 'whole' && key];
  // A graph tries the delete again, and so moves nothing into that record.
  const isTriedAgain = ({ fact }) =>
    path === '/operations' ||
    (calls.some((call) => call.isGraph || call.isPartOfGraph) && wished.includes(partsOf(fact).key));
  const isSeen = (wish) => (!(wish.refusedAt < leftAt) || isTriedAgain(wish)) && isSeenBy(calls, wish);
  return value === null && deleted.some((wish) => gone.includes(partsOf(wish.fact).key) && isSeen(wish));
}

/** The saves of two records may reach the server in either order, and a list is sent whole. */
export function crosses({ picture, requests }, { leftAt }, { fact, value }) {
  if (!fact.endsWith('.project')) return false;
  const served = picture.historyOf(fact).filter(({ isServed }) => isServed);
  const overlap = (a, b) => a !== b && !(a.endedAt < b.leftAt) && !(b.endedAt < a.leftAt);
  // Nor can the app tell afterwards which came last, until it has read the task again.
  const isUnsure = (event) =>
    requests.some(
      (other) =>
        overlap(other, event.request) &&
        other.puts?.some((puts) => puts(partsOf(fact).key, event.value) === false) &&
        !event.pushes?.some((at) => at > other.endedAt && at > event.request.endedAt && at < leftAt),
    );
  const first = served.findIndex(
    (event) => event.request && (!(event.request.endedAt < leftAt) || (event === served.at(-1) && isUnsure(event))),
  );
  if (first < 1) return false;
  return value === null || served.slice(first - 1).some((event) => event.value === value);
}

/** Gives the call that asked for a change. `calls` are those that were under way when its request left. */
export function findAsker(world, request, change, isGuarded) {
  const { calls } = request;
  const { fact, value, how } = change;
  if (how === 'effect' || how === 'action' || leavesOutDeleted(request, change)) return undefined;
  const { key, field } = partsOf(fact);
  // A list lets a task go that the user has moved to another.
  const letsGo = (call) =>
    field === 'project' &&
    how === 'whole' &&
    !value &&
    call.intent.get(fact)?.some((wish) => wish.value !== change.from);
  const askers = calls.filter((call) => allows(world, call, change) || letsGo(call));
  if (!askers.length && crosses(world, request, change)) return undefined;
  assert.ok(askers.length, `A request makes ${fact} ${value}, which the user did not ask for`);
  if (isGuarded(key)) {
    assert.ok(!askers.every((call) => passesLock(world, call, change)), `A request passes the lock on ${fact}`);
  }
  if (!crosses(world, request, change)) checkMovedFirst(world, askers, change);
  return (
    askers.find((call) =>
      call.intent.get(fact)?.some((wish) => wish.place === 'draft' && (wish.isOpen || wish.value === value)),
    ) ?? askers[0]
  );
}
