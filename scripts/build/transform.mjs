import { parseSync, transformSync } from '@babel/core';

const OPTIONS = { babelrc: false, configFile: false, compact: false };

export const parse = (code) => parseSync(code, OPTIONS);

/** Has each of the `steps` change a module, which it gets as Babel's path. The source map follows. */
export function transform({ code, map }, ...steps) {
  const plugins = [{ visitor: { Program: (program) => steps.forEach((step) => step(program)) } }];
  const result = transformSync(code, { ...OPTIONS, inputSourceMap: JSON.parse(map), sourceMaps: true, plugins });
  return { code: result.code, map: JSON.stringify(result.map) };
}
