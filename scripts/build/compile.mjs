import ts from 'typescript';
import { functionsAsArrows } from './arrows.mjs';
import { directReads } from './direct-reads.mjs';
import { internalNamesIn } from './internal-names.mjs';
import { shortening, shortNamesFor } from './shorten.mjs';

/**
 * Checks and compiles a project, with short names for the properties that its `entryPoints` do not lead to.
 * Gives the compiler's `errors` as text, the `short` name of each of those, and why each other name was `kept`.
 */
export function compile({ fileNames, options }, entryPoints) {
  const program = ts.createProgram(fileNames, options);
  const errors = ts.formatDiagnostics(ts.getPreEmitDiagnostics(program), ts.createCompilerHost(options));
  if (errors) return { errors };

  const names = internalNamesIn(program, entryPoints);
  const short = shortNamesFor(names);
  program.emit(undefined, undefined, undefined, false, {
    before: [directReads(program.getTypeChecker())],
    after: [shortening(short), functionsAsArrows],
  });
  return { short: Object.fromEntries(short), kept: Object.fromEntries(names.kept) };
}
