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

/** How many folders deep a file may lie in its own. Only a path that climbs out of them all names another. */
const DEPTHS = [0, 1, 2, 3];

function importRules(folder, row, depth) {
  const barred = ROWS.slice(row)
    .flat()
    .filter((other) => other !== folder && !EXCEPTIONS[folder]?.includes(other));
  const patterns = [
    {
      regex: `^(\\.\\./){${depth + 1}}((${barred.join('|')})/|index\\.js$)`,
      message: `${folder}/ imports only from the rows above its own; see docs/architecture.md.`,
    },
  ];
  if (row < FIRST_ROW_WITH_IO) {
    patterns.push({
      regex: '^(node:)?(fs|child_process|https?|net|os|process|worker_threads)(/|$)',
      message: `${folder}/ does no I/O: have it handed in.`,
    });
  }
  const files = [`src/${folder}/${'*/'.repeat(depth)}*.ts`];
  return { files, rules: { 'no-restricted-imports': ['error', { patterns }] } };
}

const directionOfImports = ROWS.flatMap((folders, row) =>
  folders.flatMap((folder) => DEPTHS.map((depth) => importRules(folder, row, depth))),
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
