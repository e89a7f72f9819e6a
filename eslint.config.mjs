import js from '@eslint/js';
import { defineConfig, globalIgnores } from 'eslint/config';
import emberParser from 'ember-eslint-parser';
import globals from 'globals';
import ts from 'typescript-eslint';
import { CORE_SURFACE, OPT_IN_PARTS } from './scripts/core-surface.mjs';

// What every runtime has. addon/core may use these and the language, and nothing else.
const portable = new Set([
  'AbortController',
  'AbortSignal',
  'Blob',
  'FormData',
  'Headers',
  'Request',
  'Response',
  'TextDecoder',
  'TextEncoder',
  'URL',
  'URLSearchParams',
  'clearInterval',
  'clearTimeout',
  'console',
  'fetch',
  'queueMicrotask',
  'setInterval',
  'setTimeout',
  'structuredClone',
]);
const hostGlobals = Object.keys({ ...globals.browser, ...globals.node, Ember: false }).filter(
  (name) => !portable.has(name),
);
const hostFree = 'addon/core runs anywhere: what needs Ember, the DOM or Node belongs in addon/ember or tooling.';

// A file that lies `depth` folders below addon/core may import the rest of the core, and one package.
const coreImports = (depth) => ({
  files: [`addon/core/${'*/'.repeat(depth)}*.ts`],
  rules: {
    'no-restricted-imports': [
      'error',
      { patterns: [{ regex: `^(?!\\.|ember-inflector$)|^(\\.\\./){${depth + 1}}`, message: hostFree }] },
    ],
  },
});

const offSurface = {
  allowTypeImports: true,
  message: 'An opt-in part uses the core only through scripts/core-surface.mjs.',
};
const coreSurface = [
  { regex: `/core/(?!(${Object.keys(CORE_SURFACE).join('|')})\\.ts$)`, ...offSurface },
  ...Object.entries(CORE_SURFACE).map(([module, allowImportNames]) => ({
    regex: `/core/${module}\\.ts$`,
    ...(allowImportNames.length ? { allowImportNames } : { importNamePattern: '.' }),
    ...offSurface,
  })),
];

const browserTests = ['tests/{acceptance,integration}/**', 'tests/dummy/{app,tests}/**'];

export default defineConfig(
  globalIgnores(['**/dist/', '**/tmp/', '**/fixtures/']),
  { linterOptions: { reportUnusedDisableDirectives: 'error' } },
  js.configs.recommended,
  { files: ['**/*.{ts,mts,cts,gts}'], extends: [ts.configs.recommended] },

  // ESLint's own parser reads neither decorators nor <template>.
  { files: ['**/*.{js,jsx,mjs}'], languageOptions: { parser: ts.parser } },
  { files: ['**/*.{gjs,gts}'], languageOptions: { parser: emberParser } },

  {
    plugins: { '@typescript-eslint': ts.plugin },
    rules: {
      eqeqeq: ['error', 'always', { null: 'ignore' }],
      'no-var': 'error',
      'prefer-const': ['error', { destructuring: 'all' }],
      'no-unused-vars': 'off',
      '@typescript-eslint/no-unused-vars': ['error', { argsIgnorePattern: '^_', ignoreRestSiblings: true }],
    },
  },

  { ignores: ['addon/**', 'app/**', ...browserTests], languageOptions: { globals: globals.node } },
  {
    files: ['app/**', 'bench/**', 'examples/**', 'tests/{hosts,storage}/**', ...browserTests],
    languageOptions: { globals: globals.browser },
  },
  // The benchmark starts its browser with --expose-gc.
  { files: ['bench/**'], languageOptions: { globals: { gc: 'readonly' } } },

  // Settings are declared on a merged interface, so that an app's subclass may give each as a field or as a getter.
  { files: ['addon/**'], rules: { '@typescript-eslint/no-unsafe-declaration-merging': 'off' } },

  // A minifier saves the bytes, so the source need not.
  {
    files: ['addon/**', 'tooling/**'],
    rules: { 'no-cond-assign': ['error', 'always'], 'no-sequences': ['error', { allowInParentheses: false }] },
  },

  {
    files: [`addon/{${OPT_IN_PARTS}}/**`],
    rules: { 'no-restricted-imports': ['error', { patterns: coreSurface }] },
  },

  [0, 1, 2, 3].map(coreImports),
  {
    files: ['addon/core/**'],
    rules: {
      'no-restricted-globals': ['error', ...hostGlobals.map((name) => ({ name, message: hostFree }))],
      'no-restricted-properties': [
        'error',
        // The page's origin decides where credentials may go, so core asks for it where there is one.
        ...hostGlobals
          .filter((property) => property !== 'location')
          .map((property) => ({ object: 'globalThis', property, message: hostFree })),
      ],
      'no-restricted-syntax': [
        'error',
        { selector: 'ImportExpression', message: hostFree },
        {
          selector: 'Literal[regex.flags=/u/]',
          message:
            "Use RegExp('…', 'u'). For old targets, a host's Babel expands a literal to kilobytes, or fails on it.",
        },
      ],
    },
  },
);
