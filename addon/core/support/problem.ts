import type { Hint } from '../advice/hints.ts';
import { host } from '../host.ts';

/** A misuse or a bad payload. The message names the cause; in development, it also says how to mend it. */
export class Problem extends Error {
  constructor(cause: string, hint?: Hint) {
    super(`${cause}.${(hint && host.advisor?.hint(hint)) ?? ''}`);
  }
}
