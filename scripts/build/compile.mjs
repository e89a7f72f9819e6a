import ts from 'typescript';
import { functionsAsArrows } from './arrows.mjs';
import { directReads } from './direct-reads.mjs';
import { propertiesIn } from './internal-names.mjs';
import { chooseShortNames } from './short-names.mjs';
import { shortening } from './shorten.mjs';
import { isOurs, placeOf } from './types.mjs';

/** `Class.name` or `Interface.name`, or else the place of a declaration and the name. */
const labelsOf = ({ declarations }) =>
  declarations.filter(isOurs).map((node) => {
    const owner = ts.isParameter(node) ? node.parent.parent : node.parent;
    return `${owner.name?.text ?? placeOf(node)}.${node.name?.text}`;
  });

/**
 * Checks and compiles a project, with short names for the properties that its `entryPoints` do not lead to.
 * Gives the compiler's `errors` as text, the `short` name of each of those, and why each other name was `kept`.
 */
export function compile({ fileNames, options }, entryPoints) {
  const program = ts.createProgram(fileNames, options);
  const errors = ts.formatDiagnostics(ts.getPreEmitDiagnostics(program), ts.createCompilerHost(options));
  if (errors) return { errors };

  const properties = propertiesIn(program, entryPoints);
  chooseShortNames(properties);
  program.emit(undefined, undefined, undefined, false, {
    before: [directReads(program.getTypeChecker(), properties)],
    after: [shortening(properties), functionsAsArrows],
  });

  const by = (key) =>
    properties.all.flatMap((property) =>
      property[key] ? labelsOf(property).map((label) => [label, property[key]]) : [],
    );
  return { short: Object.fromEntries(by('short')), kept: Object.fromEntries(by('keptFor')) };
}
