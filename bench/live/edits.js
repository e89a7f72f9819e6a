import { range } from '../documents.js';

const EDITS = 20;

/** Distinct ranks, so that every subject must agree on the order. */
export const rows = (size) => range(size).map((id) => ({ id: String(id), rank: (id * 7919) % 1000003, done: false }));

/**
 * Times one edit and a read of the updated list, as the mean of many. Each edit takes a record from somewhere in the
 * list to its top, which is the longest move.
 */
export function exposeEdits(create) {
  let subject;
  let top = 0;
  globalThis.bench = {
    async time(_, size) {
      subject ??= await create(size);
      const start = performance.now();
      let result = 0;
      for (let edit = 0; edit < EDITS; edit++) {
        top--;
        await subject.edit(String((-top * 104729) % size), top);
        result += Number(subject.first());
      }
      return { value: (performance.now() - start) / EDITS, result };
    },
  };
}
