import { Problem } from '../core/support/problem.ts';
import { kindOf } from '../core/support/values.ts';
import type { Backend } from './backend.ts';
import { testing } from './default-backend.ts';
import type { Migrate } from './header.ts';
import { indexedDBBackend } from './indexed-db.ts';

export interface PersistOptions {
  /** The database's. Put the user in it. */
  name: string;
  /** Models (`'session'`) and fields (`'user.token'`) to keep out. */
  omit?: readonly string[];
  /** With `false`, storage answers only when the server cannot be reached. */
  instant?: boolean;
  /** In milliseconds. What the server said longer ago is dropped. */
  maxAge?: number;
  /** The app's own. A higher one drops what the server said, and passes each stored change through `migrate`. */
  version?: number;
  migrate?: Migrate;
  backend?: Backend;
}

export type Settings = Required<Omit<PersistOptions, 'migrate'>> & Pick<PersistOptions, 'migrate'>;

const THIRTY_DAYS = 30 * 86_400_000;

export function settingsOf(options: PersistOptions): Settings {
  const { name, omit = [], instant = true, maxAge = THIRTY_DAYS, version = 0, migrate } = options ?? {};
  const backend = options?.backend ?? testing.backend?.() ?? indexedDBBackend;
  const need = (isRight: unknown, what: string, value: unknown) => {
    if (!isRight) throw new Problem(`persist() needs ${what}, not ${kindOf(value)}`);
  };
  need(name && typeof name === 'string', 'a name that is text', name || undefined);
  need(typeof maxAge === 'number' && maxAge >= 0, 'a maxAge in milliseconds, from 0 up', maxAge);
  need(Number.isFinite(version), 'a version that is a finite number', version);
  need(!migrate || typeof migrate === 'function', 'a migrate that is a function', migrate);
  need(typeof backend.open === 'function', 'a backend, such as memoryBackend() gives', backend);
  return { name, omit, instant, maxAge, version, migrate, backend };
}
