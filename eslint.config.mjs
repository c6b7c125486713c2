import js from '@eslint/js';
import { defineConfig } from 'eslint/config';
import tseslint from 'typescript-eslint';

/** The folders of `src` that each folder may import. docs/architecture.md gives the reasons. */
const LAYERS = {
  imports: [],
  scheduling: ['imports'],
  manifests: ['scheduling'],
  report: ['scheduling'],
  constructs: ['scheduling', 'report', 'imports'],
  config: ['constructs', 'manifests', 'scheduling', 'report', 'imports'],
  pulumi: ['constructs', 'scheduling', 'report', 'imports'],
  live: ['manifests', 'scheduling', 'imports'],
  cli: ['config', 'constructs', 'live', 'manifests', 'report', 'scheduling', 'imports'],
};

const CONSTRUCT_PACKAGES = ['cdk8s', 'cdk8s-plus-28', 'constructs', 'zod'];
const LOADS_CONSTRUCT_PACKAGES = ['imports', 'constructs', 'config', 'pulumi'];

function forbiddenImports(layer) {
  const closed = Object.keys(LAYERS).filter((other) => other !== layer && !LAYERS[layer].includes(other));
  const patterns = [
    { regex: `^(\\.\\./)+(${closed.join('|')})(/|$)`, message: `\`${layer}\` may not use this folder.` },
  ];
  if (layer !== 'pulumi') patterns.push({ regex: '^@pulumi/', message: 'Only `pulumi` loads Pulumi.' });
  if (!LOADS_CONSTRUCT_PACKAGES.includes(layer)) {
    patterns.push(
      { regex: `^(${CONSTRUCT_PACKAGES.join('|')})(/|$)`, message: 'The checker starts without these packages.' },
      { regex: '/imports(/objects|/index)?$', message: 'Use the types or the schema: the classes load cdk8s.' },
    );
  }
  if (layer === 'scheduling') patterns.push({ regex: '^(?!\\.|js-yaml$)', message: 'The checker is pure.' });
  return { files: [`src/${layer}/**/*.ts`], rules: { 'no-restricted-imports': ['error', { patterns }] } };
}

export default defineConfig(
  { ignores: ['lib/', '**/dist/', 'artifacts/', 'coverage/', '**/.cache/'] },
  js.configs.recommended,
  tseslint.configs.strict,
  { rules: { eqeqeq: 'error', '@typescript-eslint/no-unused-vars': ['error', { ignoreRestSiblings: true }] } },
  {
    files: ['src/**/*.ts'],
    extends: [tseslint.configs.recommendedTypeCheckedOnly],
    languageOptions: { parserOptions: { projectService: true, tsconfigRootDir: import.meta.dirname } },
    rules: {
      '@typescript-eslint/consistent-type-imports': 'error',
      '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }],
    },
  },
  {
    // On zod's recursive types this rule's answer depends on the order in which ESLint happens to read the files.
    files: ['src/{config,constructs,pulumi}/**/*.ts'],
    rules: { '@typescript-eslint/no-unnecessary-type-assertion': 'off' },
  },
  {
    files: ['test/**/*.ts'],
    rules: { '@typescript-eslint/no-explicit-any': 'off', '@typescript-eslint/no-non-null-assertion': 'off' },
  },
  Object.keys(LAYERS).map(forbiddenImports),
  { files: ['src/cli/bin.ts', 'src/cli/commands/index.ts'], rules: { '@typescript-eslint/no-require-imports': 'off' } },
  {
    files: ['src/scheduling/**/*.ts'],
    rules: {
      'no-restricted-globals': ['error', 'process', 'console', 'Date', 'performance', 'fetch', 'setTimeout'],
      'no-restricted-properties': ['error', { object: 'Math', property: 'random' }],
    },
  },
);
