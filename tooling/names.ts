import { useInflections } from './inflector.js';

/** A model's or transform's name as its file spells it. */
export const dasherize = (name: string) =>
  name
    .replace(/([a-z\d])([A-Z])/g, '$1-$2')
    .replace(/[ _]/g, '-')
    .toLowerCase();

export const camelize = (name: string) => name.replace(/-(.)/g, (_, letter: string) => letter.toUpperCase());

/** What `pluralize` or `singularize` makes of a word under Ember Data's rules and under ours. */
export function inflectBothWays(inflect: (word: string) => string, word: string) {
  useInflections('rails');
  const rails = inflect(word);
  useInflections('english');
  return { rails, english: inflect(word) };
}
