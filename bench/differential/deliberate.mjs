// The differences that are on purpose. Each is asked about one value that differs after a step.
import { isDeepStrictEqual } from 'node:util';

const INVERSES = { tasks: 'project', lead: 'leads', assignees: 'duties', children: 'parent', pins: 0, reviewer: 0 };
const relationOf = (field) => Object.keys(INVERSES).find((name) => [name, INVERSES[name]].includes(field));

const wasEdited = ({ field, history }) =>
  relationOf(field) && history.some(({ edited }) => edited && relationOf(edited) === relationOf(field));

const wasUnloaded = ({ history }, key) => history.some(({ step }) => step === `unload ${key}`);
const hasUnloadedMember = (seen) =>
  Object.keys(seen).some((what) => Array.isArray(seen[what]) && seen[`${what} ids`]?.length > seen[what].length);

const hasNullId = (requests) => JSON.stringify(requests).includes('"id":null');

/** Whether their request differs from ours only by relationships that it sends as empty. */
function addsOnlyEmpty([[method, url, ours], ...ourRest], [[theirMethod, theirURL, theirs], ...theirRest]) {
  const { relationships = {}, ...rest } = theirs.data;
  const kept = Object.entries(relationships).filter(([name, { data }]) => {
    return ours.data.relationships?.[name] || (data ? data.length !== 0 : method === 'POST');
  });
  return isDeepStrictEqual(
    [method, url, { relationships: {}, ...ours.data }, ourRest],
    [theirMethod, theirURL, { relationships: Object.fromEntries(kept), ...rest }, theirRest],
  );
}

/** After one that is `harmless`, the two stores still hold the same, and the sequence goes on. */
export const DELIBERATE = [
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
    name: 'A relationship that the server never gave is not sent as empty',
    harmless: true,
    test: ({ what, ours, theirs }) =>
      what === 'requests' && [ours, theirs].every((requests) => requests[0]?.[2]?.data) && addsOnlyEmpty(ours, theirs),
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
      difference.step.startsWith(`push ${difference.key} `) &&
      INVERSES[difference.field] === 0 &&
      wasUnloaded(difference, difference.key),
  },
  {
    name: 'An async list shows and edits its loaded members, and fetches only the others',
    test: ({ what, field, before, step }) =>
      hasUnloadedMember(before) &&
      /^(push |\S+\.(pins|children) )/.test(step) &&
      (what === 'requests' || ['pins', 'children', 'parent', 'isError'].includes(field)),
  },
  {
    name: 'The id of a destroyed record can be used again',
    test: ({ step, history }) =>
      history.some(({ seen }) =>
        seen.requests.some(
          ([method, url]) => method === 'DELETE' && url.endsWith(`/${step.match(/^push (\S+) /)?.[1]}`),
        ),
      ),
  },
];
