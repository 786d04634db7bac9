import js from '@eslint/js';
import { defineConfig } from 'eslint/config';
import { createTypeScriptImportResolver } from 'eslint-import-resolver-typescript';
import imports from 'eslint-plugin-import-x';
import globals from 'globals';
import typescript from 'typescript-eslint';

/** From the bottom up. A folder imports only from the layers below its own, and what is generated from the shaders. */
const LAYERS = [
  ['math'],
  ['model'],
  ['channel', 'device', 'plan'],
  ['graphs', 'io'],
  ['trees'],
  ['optimiser'],
  ['estimate', 'solve'],
  ['engine'],
  ['index.ts'],
  ['node', 'charts'],
  ['experiments'],
  ['cli'],
];
const USES_NODE = ['node', 'experiments', 'cli'];

const zones = LAYERS.flatMap((layer, height) =>
  layer.flatMap((folder) =>
    LAYERS.slice(height)
      .flat()
      .filter((other) => other !== folder)
      .map((other) => ({
        target: `src/${folder}`,
        from: `src/${other}`,
        except: ['./generated'],
        message: 'See LAYERS in eslint.config.js.',
      })),
  ),
);

/** Lets a rule read the lines of a file in a language that ESLint cannot parse. */
const plainText = {
  meta: { name: 'plain-text' },
  parse(text) {
    const start = { line: 1, column: 0 };
    return { type: 'Program', body: [], tokens: [], comments: [], range: [0, text.length], loc: { start, end: start } };
  },
};

export default defineConfig(
  { ignores: ['dist', '**/generated'] },
  // Prettier breaks no comment, string or pattern, and does not know WGSL.
  { rules: { 'max-len': ['error', 120] } },
  { files: ['**/*.{wgsl,html,css,sh,py}', '.ci/run'], languageOptions: { parser: plainText } },
  { files: ['**/*.{js,ts}'], extends: [js.configs.recommended] },
  {
    files: ['**/*.js'],
    languageOptions: { globals: { ...globals.node, ...globals.browser, GPUDevice: 'readonly' } },
  },
  { files: ['*.ts', 'wasm/**/*.ts'], extends: [typescript.configs.recommended] },
  {
    files: ['src/**/*.ts', 'demo/**/*.ts'],
    extends: [typescript.configs.recommendedTypeChecked],
    languageOptions: { parserOptions: { projectService: true } },
    plugins: { imports },
    settings: {
      'import-x/extensions': ['.ts'],
      'import-x/resolver-next': [createTypeScriptImportResolver()],
    },
    rules: {
      '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }],
      'imports/no-restricted-paths': ['error', { zones }],
      'imports/no-cycle': ['error', { ignoreExternal: true }],
      'imports/no-duplicates': ['error', { 'prefer-inline': true }],
      'imports/order': [
        'error',
        { groups: ['builtin', 'external', 'parent', 'sibling'], alphabetize: { order: 'asc' } },
      ],
    },
  },
  {
    files: ['src/**/*.ts'],
    ignores: USES_NODE.map((folder) => `src/${folder}/**`),
    rules: {
      'imports/no-nodejs-modules': 'error',
      'no-restricted-globals': ['error', 'process', 'Buffer'],
    },
  },
  {
    files: ['demo/**/*.ts'],
    rules: {
      'no-restricted-imports': [
        'error',
        { patterns: [{ regex: 'src/(?!charts/|channel/)', message: 'The demo uses only the public library.' }] },
      ],
    },
  },
);
