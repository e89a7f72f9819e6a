import { diffLines } from 'diff';

/** Where a line of a rewritten file is in the file as it still stands. */
export function lineBefore(before: string, after: string, line: number): number {
  let [old, current] = [1, 1];
  let replacedAt: number | undefined;

  for (const { added, removed, count } of diffLines(before, after)) {
    if (removed) {
      replacedAt = old;
      old += count;
    } else if (line >= current + count) {
      current += count;
      if (!added) [old, replacedAt] = [old + count, undefined];
    } else {
      return added ? Math.max(1, Math.min((replacedAt ?? old) + line - current, old - 1)) : old + line - current;
    }
  }
  return old;
}
