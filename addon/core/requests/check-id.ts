import type { RecordType } from '../cache/record-type.ts';
import { hints } from '../support/hints.ts';
import { Problem } from '../support/problem.ts';
import { kindOf, toId } from '../support/values.ts';

export function checkId(type: RecordType, given: unknown): string {
  const id = toId(given);
  if (id) return id;
  throw new Problem(
    `Expected the id of a '${type.name}', but got ${given === '' ? "''" : kindOf(given)}`,
    hints.findId,
  );
}
