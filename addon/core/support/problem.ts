import type { Hint } from './hints.ts';

/** A misuse or a bad payload. The message names the cause; in development, one of `hints` also says how to mend it. */
export class Problem extends Error {
  constructor(cause: string, hint?: Hint) {
    super(hint ? `${cause}. ${hint}` : `${cause}.`);
  }
}
