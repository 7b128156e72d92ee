import js from '@eslint/js';
import { defineConfig, globalIgnores } from 'eslint/config';
import typescript from 'typescript-eslint';

/** Top to bottom. A layer imports only from those below it. */
const LAYERS = [
  ['src/cli', 'src/eslint', 'src/library'],
  ['src/report'],
  ['src/migrate', 'src/inspect'],
  ['rules'],
  ['src/engine'],
  ['src/hygiene'],
  
  ['src/resolve'],
  ['src/expand'],
  ['src/cfg'],
  ['src/cargo'],
  ['src/syntax'],
  ['src/base'],
];

const lowerLayers = LAYERS.slice(1).map((folders, index) => {
  const above = LAYERS.slice(0, index + 1).flatMap(layer => layer.map(folder => folder.replace('src/', '')));
  const regex = `^(\\.\\./)+(src/)?(${above.join('|')})/`;
  return {
    files: folders.map(folder => `${folder}/**/*.ts`),
    rules: {
      'no-restricted-imports': ['error', { patterns: [{ regex, message: 'Imports point down the layers.' }] }],
      'no-console': 'error',
      'no-restricted-properties': [
        'error',
        ...['exit', 'exitCode', 'stdout', 'stderr'].map(property => ({
          object: 'process',
          property,
          message: 'Only src/cli prints or exits.',
        })),
      ],
    },
  };
});

export default defineConfig(
  globalIgnores(['dist', 'fixtures', '.corpus']),
  js.configs.recommended,
  typescript.configs.recommended,
  { rules: { eqeqeq: 'error', '@typescript-eslint/no-unused-vars': ['error', { argsIgnorePattern: '^_' }] } },
  {
    files: ['src/**/*.ts', 'rules/**/*.ts'],
    rules: { '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }] },
  },
  { files: ['scripts/**/*.{js,cjs}'], languageOptions: { globals: { process: 'readonly' } } },
  lowerLayers,
);
