/** Gives `inflected` the case of `word`: `Person` and `people` make `People`. */
export function withCaseOf(word: string, inflected: string, name = word): string {
  const lower = word.toLowerCase();
  let shared = 0;
  while (shared < word.length && lower[shared] === inflected[shared]) shared++;

  const ending = inflected.slice(shared);
  if (word === lower) return inflected;
  // A short word in capitals is taken for an acronym: URLs and avatarURLs, but USERS and API_KEYS.
  if (word === word.toUpperCase() && ((name === name.toUpperCase() ? name : word).length > 3 || ending !== 's')) {
    return inflected.toUpperCase();
  }
  return shared ? word.slice(0, shared) + ending : ending.replace(/./, (c) => c.toUpperCase());
}
