import js from '@eslint/js';
import { defineConfig } from 'eslint/config';
import globals from 'globals';
import typescript from 'typescript-eslint';

/** Imports run one way. Each folder lists those that it may not import from. */
const FORBIDDEN = {
  model: ['gpu', 'cpu', 'trees', 'io', 'node', 'cli'],
  gpu: ['cpu', 'trees', 'io', 'node', 'cli'],
  cpu: ['gpu', 'trees', 'io', 'node', 'cli'],
  trees: ['experiments', 'io', 'node', 'cli'],
  charts: ['model', 'gpu', 'cpu', 'trees', 'io', 'node', 'cli'],
  io: ['gpu', 'cpu', 'trees', 'node', 'cli'],
};

export default defineConfig(
  { ignores: ['dist'] },
  js.configs.recommended,
  { files: ['**/*.js'], languageOptions: { globals: { ...globals.node, ...globals.browser, GPUDevice: 'readonly' } } },
  { files: ['*.ts'], extends: [typescript.configs.recommended] },
  {
    files: ['src/**/*.ts', 'demo/**/*.ts'],
    extends: [typescript.configs.recommendedTypeChecked],
    languageOptions: { parserOptions: { projectService: true } },
    rules: { '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }] },
  },
  {
    files: ['demo/**/*.ts'],
    rules: { 'no-restricted-imports': ['error', { patterns: [{ regex: 'src/(?!charts/)', message: 'The demo uses only the public library.' }] }] },
  },
  Object.entries(FORBIDDEN).map(([folder, others]) => ({
    files: [`src/${folder}/**/*.ts`],
    rules: {
      'no-restricted-imports': ['error', { patterns: ['node:*', ...others.map((other) => `**/${other}/*`)] }],
      'no-restricted-globals': ['error', 'process', 'Buffer'],
    },
  })),
);
