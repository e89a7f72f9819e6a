import type * as Parser from '@babel/parser';
import type * as t from '@babel/types';
import type * as ContentTag from 'content-tag';
import { createRequire } from 'node:module';

export interface Parsed {
  root: t.Program | t.Expression;
  comments: t.Comment[];
  /** The contents of each `<template>` tag. */
  templates: string[];
}

const require = createRequire(import.meta.url);
// To import it, Node would first scan all of it for its exports, which takes longer than loading it.
const { parse: parseScript, parseExpression } = require('@babel/parser') as typeof Parser;

let preprocessor: ContentTag.Preprocessor | undefined;

/** Parses `.js`, `.ts`, `.gjs`, `.gts` or `.json`. Every node's offsets hold for the text as given. */
export function parse(path: string, text: string): Parsed {
  if (path.endsWith('.json')) {
    // As JavaScript, for the offsets, and for the comments that a tsconfig.json may have.
    const root = parseExpression(text, { attachComment: false });
    return { root, comments: (root as { comments?: t.Comment[] }).comments ?? [], templates: [] };
  }

  const { script, templates } = /\.g[jt]s$/.test(path) ? blankTemplates(path, text) : { script: text, templates: [] };
  const language: Parser.ParserPlugin = path.endsWith('ts') ? ['typescript', { dts: path.endsWith('.d.ts') }] : 'jsx';
  const parseWith = (decorators: Parser.ParserPlugin) => {
    const { program, comments } = parseScript(script, {
      sourceType: 'unambiguous',
      allowReturnOutsideFunction: true,
      allowUndeclaredExports: true,
      // Nothing compiles a declaration file, so it may well break a rule.
      errorRecovery: path.endsWith('.d.ts'),
      attachComment: false,
      plugins: [language, decorators, 'decoratorAutoAccessors'],
    });
    return { root: program, comments: comments ?? [], templates };
  };

  try {
    return parseWith('decorators-legacy');
  } catch {
    return parseWith('decorators');
  }
}

/** Puts JavaScript of the same length in the place of each template. */
function blankTemplates(path: string, text: string) {
  // Loaded on demand: it is WebAssembly, and few models have a template.
  preprocessor ??= new (require('content-tag') as typeof ContentTag).Preprocessor();

  const tags = preprocessor.parse(text, { filename: path });
  let script = text;
  for (const { type, range } of tags) {
    const { startUtf16Codepoint: start, endUtf16Codepoint: end } = range;
    const blank = type === 'expression' ? `"${' '.repeat(end - start - 2)}"` : ';'.padEnd(end - start);
    script = script.slice(0, start) + blank + script.slice(end);
  }
  return { script, templates: tags.map((tag) => tag.contents) };
}
