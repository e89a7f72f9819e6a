// Arranges a module's top-level statements so that it compresses well.
import { gzipSync } from 'node:zlib';
import { types } from '@babel/core';
import { transformSync as minifySync } from 'esbuild';
import { groupAlike } from './group-alike.mjs';
import { keptFor, loadOrderOf } from './load-order.mjs';
import { parse, transform } from './transform.mjs';

/** A minifier names variables by their order, so each new order changes the text that it was chosen for. */
const PASSES = 10;

const isImportOrExport = (node) => types.isImportOrExportDeclaration(node);

/** Each statement as an app's minifier would leave it, but for their joining. */
function minifiedStatementsOf(code) {
  const minified = minifySync(code, {
    format: 'esm',
    minifyIdentifiers: true,
    minifyWhitespace: true,
    treeShaking: false,
  }).code;
  const { body } = parse(minified).program;
  return body
    .filter((node) => !isImportOrExport(node))
    .map(
      ({ start, end }) => minifySync(minified.slice(start, end), { minifySyntax: true, minifyWhitespace: true }).code,
    )
    .map((text) => text.replaceAll('const ', 'let ').replace(/^(?:var|let) (.*);\n$/s, '$1,'));
}

function rearrange({ code, map }, usualExports) {
  function reorder(program) {
    const { body } = program.node;
    program.node.body = [...body.filter((node) => !isImportOrExport(node)), ...body.filter(isImportOrExport)];
    program.scope.crawl();
    const statements = program.get('body').filter(({ node }) => !isImportOrExport(node));
    const texts = minifiedStatementsOf(code);
    if (texts.length !== statements.length) throw new Error('The minifier has joined or split a statement.');

    const usual = body
      .filter((node) => types.isExportDeclaration(node))
      .flatMap(({ specifiers }) => specifiers.filter(({ exported }) => usualExports.has(exported.name)))
      .map(({ local }) => program.scope.getBinding(local.name).path.getStatementParent().key);
    const kept = keptFor(usual, statements);
    const order = groupAlike(
      texts.map((text, index) => (kept.has(index) ? text : '')),
      loadOrderOf(statements),
    );
    const arranged = order.sort((a, b) => kept.has(b) - kept.has(a)).map((index) => statements[index].node);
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
  return transform({ code, map }, reorder);
}

/** Of what a program with just the `usualExports` is left with. */
function compressedSize({ code }, usualExports) {
  const isUsual = (specifier) => usualExports.has(specifier.trim().split(' ').at(-1));
  const usual = code.replace(/^export \{(.*)\};$/m, (_, list) => `export {${list.split(',').filter(isUsual)}};`);
  return gzipSync(minifySync(usual, { format: 'esm', minify: true, treeShaking: true }).code, { level: 9 }).length;
}

/** Each of the module's declarations must be of one variable. What the `usualExports` do not need goes last. */
export function arrange(module, usualExports) {
  const tries = [];
  while (tries.length < PASSES) {
    module = rearrange(module, usualExports);
    tries.push({ module, size: compressedSize(module, usualExports) });
  }
  return tries.sort((a, b) => a.size - b.size)[0].module;
}
