// The differences that are on purpose. Each is asked about one value that differs after a step.
import { isDeepStrictEqual } from 'node:util';

const INVERSES = { tasks: 'project', lead: 'leads', assignees: 'duties', children: 'parent', pins: 0, reviewer: 0 };
const relationOf = (field) => Object.keys(INVERSES).find((name) => [name, INVERSES[name]].includes(field));

const ASYNC = ['pins', 'children', 'parent'];

/** The first record that a step names. */
const subjectOf = (step) => step.match(/[a-z]+\+?\d+/)?.[0];

const wasEdited = ({ field, history }) =>
  relationOf(field) && history.some(({ edited }) => edited && relationOf(edited) === relationOf(field));

const wasUnloaded = ({ history }, key) => history.some(({ step }) => step === `unloadRecord ${key}`);
const wasDeleteRefused = (history, id) =>
  history.some(
    ({ seen: { requests } }) =>
      requests.includes('rejected') && requests.some(([method, url]) => method === 'DELETE' && url.endsWith(`/${id}`)),
  );
const hasUnloadedMember = (seen) =>
  Object.keys(seen).some((what) => Array.isArray(seen[what]) && seen[`${what} ids`]?.length > seen[what].length);

const idsIn = (requests) => JSON.stringify(requests).match(/(?<="id":")[^"]+/g) ?? [];
const timesSent = (id, requests) => idsIn(requests).filter((other) => other === id).length;
const hasNullId = (requests) => JSON.stringify(requests).includes('"id":null');

const LISTED_BY_SEED = ['project0.tasks', 'task0.assignees', 'task0.children', 'person0.pins'];

/** Whether the server has given the whole of a list, since its record was last loaded. */
function isKnownWhole(history, key, field) {
  const unloaded = history.findLastIndex(({ step }) => step === `unloadRecord ${key}`);
  const gives = ({ step }) => step.startsWith(`push ${key}.${field} `);
  return (unloaded < 0 && LISTED_BY_SEED.includes(`${key}.${field}`)) || history.slice(unloaded + 1).some(gives);
}

/** Whether their update differs from ours only by fields that it sends as empty, or knows only in part. */
function addsOnlyUnknown({ ours: [ours, ...ourRest], theirs: [theirs, ...theirRest], history, seen }) {
  const [[method, url, ourBody], [theirMethod, theirURL, theirBody]] = [ours, theirs];
  const { relationships = {}, ...rest } = structuredClone(theirBody.data);
  if (method !== 'POST' && !(`${rest.attributes.key}.name` in seen) && rest.attributes.name === null) {
    delete rest.attributes.name;
  }
  const isKnown = (name, data) =>
    Array.isArray(data)
      ? data.length && (method === 'POST' || isKnownWhole(history, rest.attributes.key, name))
      : data || method === 'POST';
  const kept = Object.entries(relationships).filter(
    ([name, { data }]) => ourBody.data.relationships?.[name] || isKnown(name, data),
  );
  return isDeepStrictEqual(
    [method, url, { relationships: {}, ...ourBody.data }, ourRest],
    [theirMethod, theirURL, { relationships: Object.fromEntries(kept), ...rest }, theirRest],
  );
}

const DELETED = { dirtyType: '' };
const UNLOADED = { isLoaded: false, isEmpty: true, isNew: false, hasDirtyAttributes: false, dirtyType: '' };

/** After one that is `harmless`, the two stores still hold the same, and the sequence goes on. Some are `only` one peer's. */
const DELIBERATE = [
  {
    name: 'A cached getter runs again less often, and is never stale',
    harmless: true,
    test: ({ what, ours, theirs }) =>
      what.endsWith(' getter') &&
      ours &&
      theirs &&
      !ours.isStale &&
      ours.reruns <= Math.max(theirs.reruns, +ours.changed),
  },
  {
    name: 'A refused save ends an earlier isError',
    harmless: true,
    test: ({ field, ours, history, key }) =>
      field === 'isError' && !ours && history.some(({ step }) => step.endsWith(` ${key}: invalid`)),
  },
  {
    name: "changedAttributes() starts from the server's latest value",
    harmless: true,
    test: ({ field, ours, theirs }) =>
      field === 'changedAttributes()' &&
      isDeepStrictEqual(...[ours, theirs].map((changes) => changes?.map(([name, [, after]]) => [name, after]))),
  },
  {
    name: 'An update leaves out a field that it does not know',
    harmless: true,
    test: (difference) =>
      difference.what === 'requests' &&
      [difference.ours, difference.theirs].every((requests) => requests[0]?.[2]?.data) &&
      addsOnlyUnknown(difference),
  },
  {
    name: "An unloaded record's flags say so, even if they were read before",
    harmless: true,
    test: ({ key, field, ours, seen }) =>
      seen[`${key}.isDestroyed afterwards`] &&
      ours === (seen.requests.some(([method]) => method === 'DELETE') ? DELETED : UNLOADED)[field],
  },
  {
    name: 'A saved deletion unloads the record',
    harmless: true,
    test: ({ step, key, field, ours, before }) =>
      step.startsWith(`save ${key}:`) && before[`${key}.isDeleted`] && field?.startsWith('isDestroy') && ours,
  },
  {
    name: 'A deletion that is not yet saved makes a record dirty',
    only: 'ember-data-4',
    harmless: true,
    test: ({ what, key, field, seen }) =>
      field === 'hasDirtyAttributes' && (seen[`${key}.isDeleted`] || seen[what.replace(field, 'isDeleted')] === true),
  },
  {
    name: "What reads an async relationship's `content` runs again when it is first known to be empty",
    harmless: true,
    test: ({ what, step, key, field, ours, seen }) =>
      ASYNC.includes(field) &&
      what === `${key}.${field} getter` &&
      step.includes(`${key}.${field} `) &&
      !seen[`${key}.${field} ids`]?.length &&
      isDeepStrictEqual(ours, { reruns: 1, changed: false, isStale: false }),
  },
  {
    name: 'What shows an async relationship notices that a record of it was unloaded, or has loaded again',
    test: ({ history, theirSeen }) =>
      history.some(({ step }) => step.startsWith('unloadRecord ')) &&
      Object.values(theirSeen).some((value) => value?.isStale),
  },
  {
    name: 'A record that was deleted and then unloaded is not fetched again',
    test: ({ step, before, field }) =>
      step.startsWith('unloadRecord ') && before[`${subjectOf(step)}.isDeleted`] && ASYNC.includes(field),
  },
  {
    name: 'A field that was not sent is not in the answer either',
    test: ({ step, field, seen, theirSeen }) =>
      step.endsWith(': full') &&
      (relationOf(field) || field === 'name') &&
      !isDeepStrictEqual(seen.requests, theirSeen.requests),
  },
  {
    name: 'A destroyed record can still be set when destroyRecord() ends',
    only: 'ember-data-4',
    harmless: true,
    test: ({ what, ours }) => what.endsWith('.isDestroyed when it ends') && !ours,
  },
  {
    name: 'A related record that was only unloaded is still sent',
    test: (difference) =>
      difference.what === 'requests' &&
      idsIn(difference.ours).some(
        (id) => wasUnloaded(difference, id) && timesSent(id, difference.ours) > timesSent(id, difference.theirs),
      ),
  },
  {
    name: 'A related record whose delete the server has refused is still sent',
    test: ({ what, ours, theirs, history }) =>
      what === 'requests' &&
      idsIn(ours).some((id) => wasDeleteRefused(history, id) && timesSent(id, ours) > timesSent(id, theirs)),
  },
  {
    name: 'A related record is never sent with no id',
    test: ({ what, ours, theirs }) => what === 'requests' && hasNullId(theirs) && !hasNullId(ours),
  },
  {
    name: 'A relationship edit survives a payload until a save has sent it',
    test: (difference) => /^(push \S+\.|save .* full)/.test(difference.step) && wasEdited(difference),
  },
  {
    name: 'A member that comes back takes its old place in the inverse list',
    test: ({ step, key, field, ours, theirs, edited }) =>
      edited &&
      [ours, theirs].every(Array.isArray) &&
      !step.startsWith(`${key}.${field} `) &&
      isDeepStrictEqual(ours.toSorted(), theirs.toSorted()),
  },
  {
    name: 'An unloaded record forgets its relationships that have no inverse',
    test: (difference) =>
      !(`${difference.key}.id` in difference.before) &&
      INVERSES[difference.field] === 0 &&
      wasUnloaded(difference, difference.key),
  },
  {
    name: 'An async list shows and edits its loaded members, and fetches only the others',
    test: ({ what, field, before, step }) =>
      hasUnloadedMember(before) &&
      /^(push |(show )?\S+\.(pins|children)\b)/.test(step) &&
      (what === 'requests' || ASYNC.includes(field)),
  },
  {
    name: 'The id of a destroyed record can be used again',
    test: ({ step, history }) =>
      /^(push|find|reload|query)/.test(step) &&
      history.some(({ seen }) =>
        seen.requests.some(([method, url]) => method === 'DELETE' && url.endsWith(`/${subjectOf(step)}`)),
      ),
  },
];

export const deliberateFor = (peer) => DELIBERATE.filter(({ only = peer }) => only === peer);
