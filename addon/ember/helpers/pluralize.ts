import { helper } from '@ember/component/helper';
import { pluralize } from '../../core/inflector/index.ts';

export interface PluralizeSignature {
  Args: {
    Positional: [word: string] | [count: number | string, word: string];
    Named: { 'without-count'?: boolean };
  };
  Return: string;
}

// Wrapped, because plain functions are helpers only from Ember 4.5.
export default helper<PluralizeSignature>((positional, named) => {
  if (positional.length === 1) return pluralize(positional[0]);

  const [count, word] = positional;
  // A word that has not loaded yet leaves the count on its own.
  if (!word) return named['without-count'] ? '' : String(count ?? '');
  return pluralize(count, word, { withoutCount: named['without-count'] });
});
