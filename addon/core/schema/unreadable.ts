/**
 * A value from the server that its transform could not read in full. The app sees `fallback`, and a save sends `raw`
 * back as it came. Both are plain data, and are all that it holds.
 */
export class Unreadable {
  constructor(
    readonly raw: unknown,
    readonly fallback: unknown,
  ) {}

  /** As a version, a rounded number or time compares as what it shows. */
  valueOf(): unknown {
    return this.fallback ? this.fallback.valueOf() : NaN;
  }
}

export const shown = (value: unknown): unknown => (value instanceof Unreadable ? value.fallback : value);

/** A rounded value equals what it shows. One that shows nothing differs from `null`, which would clear it. */
export const comparable = (value: unknown): unknown => shown(value) || value;
