import { isDeepStrictEqual } from 'node:util';
import { DELIBERATE } from './deliberate.mjs';

/**
 * Walks two traces of one sequence, and throws at the first difference that is not on purpose. Returns how many steps it
 * compared, and the deliberate differences that it met.
 */
export function compare(larder, emberData) {
  const met = new Set();
  for (const [index, entry] of larder.entries()) {
    const history = larder.slice(0, index + 1);
    const [ourSeen, theirSeen] = [entry.seen, emberData[index].seen];
    const fail = (why) => {
      throw new Error(`${why}\nafter:\n  ${history.map(({ step }) => step).join('\n  ')}`);
    };
    if (ourSeen.thrown || theirSeen.thrown) fail(`Larder threw ${ourSeen.thrown}, and Ember Data ${theirSeen.thrown}`);

    for (const what of Object.keys({ ...ourSeen, ...theirSeen })) {
      const [ours, theirs] = [ourSeen[what], theirSeen[what]];
      if (isDeepStrictEqual(ours, theirs)) continue;
      const [key, field] = what.replace(/ ids$/, '').split('.');
      const difference = { ...entry, history, before: larder[index - 1]?.seen ?? {}, what, key, field, ours, theirs };
      const reason = DELIBERATE.find(({ test }) => test(difference));
      met.add(
        reason ?? fail(`${what} is ${JSON.stringify(ours)} in Larder, and ${JSON.stringify(theirs)} in Ember Data`),
      );
    }
    if ([...met].some(({ harmless }) => !harmless)) return { steps: index + 1, met };
  }
  return { steps: larder.length, met };
}
