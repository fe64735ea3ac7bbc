import js from '@eslint/js';
import nx from '@nx/eslint-plugin';
import jsxA11y from 'eslint-plugin-jsx-a11y-x';
import reactHooks from 'eslint-plugin-react-hooks';
import globals from 'globals';
import tseslint from 'typescript-eslint';

const tests = ['**/*.test.ts', '**/*.fixture.ts'];

/** Which kinds of project each kind may import. No service may import another. */
const layers = {
  domain: [],
  contracts: ['domain'],
  engine: ['domain', 'engine'],
  files: ['domain', 'engine', 'files'],
  platform: ['domain', 'contracts', 'platform'],
  service: ['domain', 'contracts', 'engine', 'files', 'platform'],
  fixture: ['domain', 'engine', 'files'],
  web: ['domain', 'contracts', 'files'],
  app: ['domain', 'contracts', 'engine', 'files', 'platform', 'service', 'fixture'],
};

const depConstraints = Object.entries(layers).map(([layer, allowed]) => ({
  sourceTag: `type:${layer}`,
  onlyDependOnLibsWithTags: allowed.map((name) => `type:${name}`),
}));

export default tseslint.config(
  { ignores: ['dist', 'out', '.cache', '.nx', '**/src/generated', 'tools/releases/kept'] },
  js.configs.recommended,
  tseslint.configs.strict,
  { languageOptions: { globals: globals.node } },
  {
    files: ['**/*.ts', '**/*.tsx'],
    ignores: tests,
    plugins: { '@nx': nx },
    rules: {
      '@nx/enforce-module-boundaries': [
        'error',
        {
          depConstraints,
          checkDynamicDependenciesExceptions: ['@sparewise/.*'],
        },
      ],
      '@typescript-eslint/explicit-module-boundary-types': 'error',
      '@typescript-eslint/no-extraneous-class': ['error', { allowWithDecorator: true }],
      eqeqeq: 'error',
    },
  },
  {
    files: ['libs/domain/**/*.ts', 'libs/engine/**/*.ts'],
    ignores: tests,
    rules: {
      'no-restricted-imports': ['error', { patterns: ['node:*', '@nestjs/*', 'typeorm', 'pg', 'kafkajs'] }],
      'no-restricted-properties': ['error', { object: 'Math', property: 'random', message: 'Pass randomness in.' }],
    },
  },
  {
    files: ['apps/web/src/**/*.{ts,tsx}'],
    extends: [reactHooks.configs.flat.recommended, jsxA11y.configs.recommended],
    // A box that scrolls must take the focus, or it cannot be scrolled by keyboard.
    rules: { 'jsx-a11y-x/no-noninteractive-tabindex': ['error', { roles: ['group'] }] },
  },
  {
    files: tests,
    rules: { '@typescript-eslint/no-non-null-assertion': 'off', '@typescript-eslint/no-extraneous-class': 'off' },
  },
);
