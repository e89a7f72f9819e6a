import { variablesNamed } from '../../source/references-to.ts';
import type { Source } from '../../source/source.ts';

/** A name for a new import that no variable or type in the file has. */
export function freeName(source: Source, wanted: string): string {
  const prefixed = /^[A-Z]/.test(wanted) ? `Larder${wanted}` : `larder${wanted[0]!.toUpperCase()}${wanted.slice(1)}`;
  let name = wanted;
  for (let attempt = 1; variablesNamed(source, name).length; attempt++) {
    name = attempt === 1 ? prefixed : `${prefixed}${attempt}`;
  }
  return name;
}
