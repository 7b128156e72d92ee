import js from '@eslint/js';
import { defineConfig, globalIgnores } from 'eslint/config';
import typescript from 'typescript-eslint';
import { layersRule } from './scripts/lint/layers.js';

const SOURCE = ['src/**/*.ts', 'rules/**/*.ts'];

export default defineConfig(
  globalIgnores(['dist', 'fixtures', '.corpus']),
  js.configs.recommended,
  typescript.configs.recommended,
  { rules: { eqeqeq: 'error', '@typescript-eslint/no-unused-vars': ['error', { argsIgnorePattern: '^_' }] } },
  {
    files: SOURCE,
    plugins: { project: { rules: { layers: layersRule } } },
    rules: {
      'project/layers': 'error',
      '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }],
    },
  },
  {
    files: SOURCE,
    ignores: ['src/cli/**', 'src/lsp/**'],
    rules: {
      'no-console': 'error',
      'no-restricted-properties': [
        'error',
        ...['exit', 'exitCode', 'stdout', 'stderr'].map(property => ({
          object: 'process',
          property,
          message: 'Only the command and the language server print or exit.',
        })),
      ],
    },
  },
  { files: ['scripts/**/*.{js,cjs}'], languageOptions: { globals: { process: 'readonly' } } },
);
