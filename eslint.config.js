import js from '@eslint/js';
import globals from 'globals';
import tseslint from 'typescript-eslint';

/** A folder imports only from the rows above its own. */
const ROWS = [
  ['sql'],
  ['lineage'],
  ['graph'],
  ['project'],
  ['review', 'run'],
  ['report', 'export'],
  ['git', 'github', 'host'],
  ['api'],
  ['action', 'app', 'cli'],
];
const FIRST_ROW_WITH_IO = ROWS.findIndex((row) => row.includes('git'));

/** `lineage-guard serve` starts the App, and exports escape and draw as reports do. */
const EXCEPTIONS = { cli: ['app'], export: ['report'] };

const directionOfImports = ROWS.flatMap((row, index) =>
  row.map((folder) => {
    const barred = ROWS.slice(index)
      .flat()
      .filter((other) => other !== folder && !EXCEPTIONS[folder]?.includes(other));
    const patterns = [
      {
        regex: `^(\\.\\./)+((${barred.join('|')})/|index\\.js$)`,
        message: `${folder}/ imports only from the rows above its own; see docs/architecture.md.`,
      },
    ];
    if (index < FIRST_ROW_WITH_IO) {
      patterns.push({
        regex: '^(node:)?(fs|child_process|https?|net|os|process|worker_threads)(/|$)',
        message: `${folder}/ does no I/O: have it handed in.`,
      });
    }
    return { files: [`src/${folder}/**/*.ts`], rules: { 'no-restricted-imports': ['error', { patterns }] } };
  }),
);

export default tseslint.config(
  { ignores: ['dist', 'coverage', '__fixtures__', '**/.venv*', '.cache'] },
  js.configs.recommended,
  tseslint.configs.strict,
  { languageOptions: { globals: globals.node } },
  {
    files: ['src/**/*.ts'],
    rules: {
      '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }],
      '@typescript-eslint/consistent-type-imports': ['error', { disallowTypeAnnotations: false }],
      eqeqeq: ['error', 'smart'],
    },
  },
  {
    files: ['test/**', 'bench/**'],
    rules: { '@typescript-eslint/no-explicit-any': 'off', '@typescript-eslint/no-non-null-assertion': 'off' },
  },
  directionOfImports,
);
