// Arranges a module's top-level statements so that it compresses well.
import { parseSync, transformSync, types } from '@babel/core';
import { transformSync as minifySync } from 'esbuild';
import { groupAlike } from './group-alike.mjs';
import { loadOrderOf } from './load-order.mjs';

const BABEL = { babelrc: false, configFile: false, compact: false };

const isImportOrExport = (node) => types.isImportOrExportDeclaration(node);

/** Each statement as an app's minifier would leave it, but for their joining. */
function minifiedStatementsOf(code) {
  const minified = minifySync(code, {
    format: 'esm',
    minifyIdentifiers: true,
    minifyWhitespace: true,
    treeShaking: false,
  }).code;
  const { body } = parseSync(minified, BABEL).program;
  return body.filter((node) => !isImportOrExport(node)).map(({ start, end }) => minified.slice(start, end));
}

/** Each of the module's declarations must be of one variable. */
export function arrange({ code, map }) {
  function Program(program) {
    const { body } = program.node;
    program.node.body = [...body.filter((node) => !isImportOrExport(node)), ...body.filter(isImportOrExport)];
    program.scope.crawl();
    const statements = program.get('body').filter(({ node }) => !isImportOrExport(node));
    const texts = minifiedStatementsOf(code);
    if (texts.length !== statements.length) throw new Error('The minifier has joined or split a statement.');

    const arranged = groupAlike(texts, loadOrderOf(statements)).map((index) => statements[index].node);
    // To use a constant too early throws, where a `var` would be `undefined`.
    for (const node of arranged.filter((node) => types.isVariableDeclaration(node))) {
      const [{ id, init }] = node.declarations;
      node.kind = init && program.scope.getBinding(id.name).constant ? 'const' : 'let';
    }
    const [imports, exports] = [types.isImportDeclaration, types.isExportDeclaration].map((is) =>
      body.filter((node) => is(node)),
    );
    program.node.body = [...imports, ...arranged, ...exports];
  }
  const options = { ...BABEL, inputSourceMap: JSON.parse(map), sourceMaps: true, plugins: [{ visitor: { Program } }] };
  const result = transformSync(code, options);
  return { code: result.code, map: JSON.stringify(result.map) };
}
