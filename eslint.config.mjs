import js from '@eslint/js';
import { defineConfig } from 'eslint/config';
import globals from 'globals';
import typescript from 'typescript-eslint';
import subjectRules from './eslint.subjects.mjs';

// Data flows one way, and imports point back along it. Each folder of the server lists those that it may import.
const LAYERS = {
  engine: [],
  syntax: [],
  formats: ['engine', 'syntax'],
  language: ['engine', 'syntax', 'formats'],
  analyses: ['engine', 'syntax', 'formats', 'language'],
  workspace: ['engine', 'syntax', 'formats', 'language', 'analyses'],
  editor: ['syntax', 'language', 'analyses', 'workspace'],
  lsp: ['syntax', 'language', 'analyses', 'workspace', 'editor'],
  view: ['analyses', 'editor'],
  cli: ['syntax', 'language', 'analyses', 'workspace', 'editor', 'view'],
};
const WITH_FILES = ['workspace', 'lsp', 'cli'];

const layerRules = Object.entries(LAYERS).map(([layer, allowed]) => {
  const others = Object.keys(LAYERS).filter((other) => other !== layer && !allowed.includes(other));
  const patterns = [
    { regex: `^(\\.\\./)+(${others.join('|')})(/|$)`, message: `${layer}/ must not import this layer.` },
  ];
  if (layer !== 'lsp')
    patterns.push({ regex: '^vscode(-languageserver)?(/|$)', message: 'Only lsp/ knows the protocol.' });
  // The manifest says that the extension is safe in an untrusted workspace.
  if (layer !== 'cli') patterns.push({ regex: '(^|/)simulator/', message: 'Only the command runs other programs.' });
  if (!WITH_FILES.includes(layer)) patterns.push({ regex: '^node:(?!buffer$)', message: `${layer}/ does no I/O.` });
  return { files: [`server/src/${layer}/**`], rules: { 'no-restricted-imports': ['error', { patterns }] } };
});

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
