import { Problem } from '../core/support/problem.ts';
import type { Transaction } from './backend.ts';

// Counted in ticks, since a page that was busy or frozen has not been kept waiting by the database.
const TICK = 500;
const MAX_TICKS = 8;

export class Hang extends Problem {
  constructor() {
    super('The database does not answer. Another tab may be blocking it');
  }
}

/** Rejects if `run` goes for seconds without calling `advance`, which from then on throws. */
export function unlessHung<T>(run: (advance: () => void) => Promise<T>): Promise<T> {
  return new Promise((resolve, reject) => {
    let ticks = 0;
    // FastBoot's sandbox has no `setInterval`.
    const tick = () => {
      if (++ticks < MAX_TICKS) timer = setTimeout(tick, TICK);
      else reject(new Hang());
    };
    let timer = setTimeout(tick, TICK);
    const advance = () => {
      if (ticks >= MAX_TICKS) throw new Hang();
      ticks = 0;
    };
    void run(advance)
      .finally(() => clearTimeout(timer))
      .then(resolve, reject);
  });
}

/** The same transaction, which calls `advance` with each answer. */
export function advancing(transaction: Transaction, advance: () => void): Transaction {
  return {
    get: (keys) => transaction.get(keys).finally(advance),
    list: (from, to, limit) => transaction.list(from, to, limit).finally(advance),
    put: (key, row) => transaction.put(key, row),
    delete: (key) => transaction.delete(key),
    deleteRange: (from, to) => transaction.deleteRange(from, to),
  };
}
