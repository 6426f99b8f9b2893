import { builtinModules } from 'node:module';
import js from '@eslint/js';
import { defineConfig } from 'eslint/config';
import globals from 'globals';
import typescript from 'typescript-eslint';
import subjectRules from './eslint.subjects.mjs';

// Data flows one way, and imports point back along it. Each folder of the server lists those that it may import.
const LAYERS = {
  engine: [],
  syntax: [],
  results: [],
  formats: ['engine', 'syntax'],
  language: ['engine', 'syntax', 'formats'],
  analyses: ['engine', 'syntax', 'formats', 'language'],
  workspace: ['engine', 'syntax', 'formats', 'language', 'analyses', 'results'],
  editor: ['syntax', 'language', 'analyses', 'workspace'],
  lsp: ['syntax', 'language', 'analyses', 'workspace', 'editor'],
  view: ['analyses', 'editor'],
  host: ['engine', 'syntax', 'formats', 'language', 'analyses', 'workspace', 'lsp'],
  api: ['results', 'workspace'],
  cli: ['syntax', 'language', 'analyses', 'results', 'workspace', 'editor', 'view', 'host', 'api'],
};

/** The only code of the server that may import from Node, or use its globals. */
const NODE_FILES = ['server/src/host/node/**', 'server/src/cli/**'];
const NODE_MESSAGE = 'Only host/node and cli know Node.';
const NODE_GLOBALS = Object.keys(globals.node).filter((name) => !(name in globals['shared-node-browser']));
const NODE_TYPES = ['Buffer', 'NodeJS.Timeout', 'NodeJS.ErrnoException', 'NodeJS.Platform', 'NodeJS.Signals'];

const layerRules = Object.entries(LAYERS).map(([layer, allowed]) => {
  const others = Object.keys(LAYERS).filter((other) => other !== layer && !allowed.includes(other));
  // In `analyses`, `../results` is a file of its own.
  const forbidden = layer === 'analyses' ? others.filter((other) => other !== 'results') : others;
  const start = layer === 'api' ? '\\./' : '(\\.\\./)+';
  const patterns = [
    { regex: `^${start}(${forbidden.join('|')})(/|$)`, message: `${layer} must not import this layer.` },
  ];
  // A host opens the connection, and leaves the rest to lsp/.
  if (layer !== 'lsp') {
    const regex = layer === 'host' ? '^vscode(-languageserver)?$' : '^vscode(-languageserver)?(/|$)';
    patterns.push({ regex, message: 'Only lsp/ knows the protocol.' });
  }
  // The manifest says that the extension is safe in an untrusted workspace.
  if (layer !== 'cli') patterns.push({ regex: '(^|/)simulator/', message: 'Only the command runs other programs.' });
  if (layer !== 'host' && layer !== 'cli')
    patterns.push({ regex: `^(node:|(${builtinModules.join('|')})$)|^[^.].*/node$`, message: NODE_MESSAGE });
  const files = [layer === 'api' ? 'server/src/api.ts' : `server/src/${layer}/**`];
  return { files, rules: { 'no-restricted-imports': ['error', { patterns }] } };
});

const nodeGlobalRules = {
  files: ['server/src/**'],
  // The library that unpacks workbooks takes a Buffer. It and others are loaded by `require` on their first use.
  ignores: [...NODE_FILES, 'server/src/formats/workbook/**', 'server/src/formats/libraries.ts'],
  rules: {
    'no-restricted-globals': ['error', ...NODE_GLOBALS.map((name) => ({ name, message: NODE_MESSAGE }))],
    '@typescript-eslint/no-restricted-types': [
      'error',
      { types: Object.fromEntries(NODE_TYPES.map((name) => [name, NODE_MESSAGE])) },
    ],
  },
};

export default defineConfig(
  { ignores: ['dist', '.vscode-test'] },
  js.configs.recommended,
  typescript.configs.recommended,
  { languageOptions: { globals: globals.node }, rules: { eqeqeq: 'error' } },
  {
    files: ['client/src/**/*.ts', 'server/src/**/*.ts'],
    extends: [typescript.configs.recommendedTypeChecked],
    languageOptions: { parserOptions: { projectService: true, tsconfigRootDir: import.meta.dirname } },
  },
  layerRules,
  subjectRules,
  nodeGlobalRules,
  {
    files: ['client/src/**'],
    rules: {
      'no-restricted-imports': [
        'error',
        { patterns: [{ regex: '/server/', message: 'The client has no domain logic.' }] },
      ],
    },
  },
  {
    files: ['test/vscode/**/*.cjs'],
    languageOptions: { globals: globals.mocha },
    rules: { '@typescript-eslint/no-require-imports': 'off' },
  },
);
