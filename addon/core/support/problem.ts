/** A misuse or a bad payload. The message names the cause; in development, one of `hints` also says how to mend it. */
export class Problem extends Error {
  constructor(cause: string, hint?: string) {
    super(hint ? `${cause}. ${hint}` : `${cause}.`);
  }
}
