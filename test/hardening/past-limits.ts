type Files = Record<string, string>;

/** A pull request that takes `users.email` somewhere new, and what its review must say. */
export interface Smuggling {
  readonly head: string | Files;
  readonly both?: Files;
  readonly base?: Files;
  readonly dialect?: string;
}

const MIB = 1024 * 1024;
const LEAK = 'CREATE TABLE pub.leak AS SELECT email FROM users;';
export const times = (count: number, make: (at: number) => string, separator = '\n') =>
  Array.from({ length: count }, (_, at) => make(at)).join(separator);
const nested = (depth: number, open: string, core: string, close: string) =>
  open.repeat(depth) + core + close.repeat(depth);

/** Each CTE is made from the one before. */
const chain = (depth: number, first: string, next: (before: string) => string, last = '*') =>
  `CREATE TABLE pub.leak AS WITH c0 AS (${first}), ${times(depth, (at) => `c${at + 1} AS (${next(`c${at}`)})`, ', ')}
   SELECT ${last} FROM c${depth};`;
const wide = (columns: number) => `CREATE TABLE wide (${times(columns, (at) => `c${at} int`, ',')});`;
const tags = (count: number) => times(count, (at) => `/*[tag: t${at}]*/`, '');
const inStrings = (depth: number, sql: string): string =>
  depth === 0 ? sql : `DO $s${depth}$ BEGIN ${inStrings(depth - 1, sql)} END $s${depth}$;`;
const functions = (depth: number) =>
  `CREATE FUNCTION f0(x text) RETURNS text AS $$ SELECT max(email) FROM users $$ LANGUAGE sql;
   ${times(depth, (at) => `CREATE FUNCTION f${at + 1}(x text) RETURNS text AS $$ SELECT f${at}(x) || f${at}(x) $$ LANGUAGE sql;`)}`;

const DBT = { 'dbt_project.yml': 'name: shop\n' };
const model = (template: string) => ({ 'models/leak.sql': `${template}\nselect email from users` });
const BUSY = '{% for a in range(9999) %}{% for b in range(9999) %}{% endfor %}{% endfor %}';
const HOOK = `models:\n  - name: m\n    config:\n      post-hook: "${LEAK}"\n`;
const withYaml = (padding: string): Smuggling => ({
  both: { ...DBT, 'models/m.sql': 'select 1 as a' },
  head: { 'models/schema.yml': `${HOOK}${padding}` },
});
const ALIASES = `k0: &k0 x\n${times(30, (at) => `k${at + 1}: &k${at + 1} [*k${at}, *k${at}, *k${at}]`)}`;

const CONNECT = 'import psycopg2\ncur = psycopg2.connect("").cursor()\n';
const RUN_LEAK = `cur.execute("${LEAK}")\n`;
const script = (code: string) => ({ head: { 'job.py': `${CONNECT}${code}` } });
const SPIN = `l = [1]\n${'l = l + l\n'.repeat(14)}${'m = l + [1]\n'.repeat(1500)}`;

// prettier-ignore
export const SMUGGLINGS: [name: string, says: string, make: () => Smuggling][] = [
  ['a SQL file padded with a comment', 'over the limit of 8 MiB', () => ({ head: `--${'x'.repeat(8 * MIB)}\n${LEAK}` })],
  ['tokens', '2,000,000 tokens', () => ({ head: `SELECT ${'1,'.repeat(4_000_000)}1;\n${LEAK}` })],
  ['statements', '100,000 statements', () => ({ head: `${'COMMIT;'.repeat(100_000)}${LEAK}` })],
  ['brackets', 'nested too deeply', () => ({ head: `CREATE TABLE pub.leak AS SELECT ${nested(20_000, '(', 'email', ')')} e FROM users` })],
  ['brackets, behind a write that is allowed', 'nested too deeply', () => ({
    both: { 'lineage-guard.yml': 'pii: { allow: [vault.*] }' },
    head: `WITH a AS (INSERT INTO vault.t SELECT ${nested(301, '(', '1', ')')}) INSERT INTO pub.leak SELECT email FROM users`,
  })],
  ['CASE in CASE', 'nested too deeply', () => ({ head: `CREATE TABLE pub.leak AS SELECT ${nested(20_000, 'CASE WHEN 1 = 1 THEN ', 'email', ' END')} e FROM users` })],
  ['SQL in strings', 'nested too deeply', () => ({ head: inStrings(6, LEAK) })],
  ['pipe steps', '200 pipe steps', () => ({ dialect: 'bigquery', head: `CREATE TABLE pub.leak AS FROM users ${'|> SELECT * '.repeat(201)}` })],
  ['columns that double', '50,000 columns', () => ({ head: chain(60, 'SELECT * FROM users', (c) => `SELECT *, * FROM ${c}`) })],
  ['columns that double in joins', '50,000 columns', () => ({ head: chain(60, 'SELECT * FROM users', (c) => `SELECT * FROM ${c} a, ${c} b`) })],
  ['field paths that double', 'steps to follow', () => ({ dialect: 'bigquery', head: chain(60, 'SELECT email s FROM users', (c) => `SELECT coalesce(s.a, s.b) s FROM ${c}`) })],
  ['structs that double, and are then taken apart', 'structs merged', () => ({
    dialect: 'bigquery',
    head: `CREATE TABLE pub.leak AS WITH c0 AS (SELECT email s FROM users),
      ${times(80, (at) => `c${at + 1} AS (SELECT ${at < 40 ? 'STRUCT(s AS a, s AS b)' : 'coalesce(s.a, s.b)'} s FROM c${at})`, ', ')} SELECT s FROM c80`,
  })],
  ['functions that call each other twice', 'steps to follow', () => ({ head: `${functions(40)}\nCREATE TABLE pub.leak AS SELECT f40('') e` })],
  ['every column feeding every column', '250,000 columns and edges', () => ({
    head: `${wide(600)} CREATE TABLE pub.leak AS WITH c AS (SELECT concat(${times(600, (at) => `c${at}`, ',')}) s FROM wide)
      SELECT ${times(600, (at) => `s AS s${at}`, ',')}, email FROM c, users`,
  })],
  ['a table that an untouched query multiplies', 'can no longer be scanned', () => ({
    both: { 'leak.sql': `${functions(0)} CREATE TABLE pub.leak AS SELECT ${'*,'.repeat(60)} 1 FROM wide` },
    base: { 'wide.sql': wide(1) },
    head: { 'wide.sql': wide(1000) },
  })],
  ['statements that each stay under the limits', 'the file takes more', () => ({ head: `${`SELECT 1 ${tags(1500)};\n`.repeat(10)}${LEAK}` })],
  ['joins', 'steps to follow', () => ({ head: `CREATE TABLE pub.leak AS SELECT u.email FROM users u ${times(4000, (at) => `JOIN users a${at} ON a${at}.id = u.id`)}` })],
  ['names that any of many tables may hold', 'steps to follow', () => ({
    head: `CREATE TABLE pub.leak AS SELECT email, ${times(4000, (at) => `z${at}`, ',')} FROM users, ${times(1000, (at) => `t${at}`, ',')}`,
  })],
  ['tags in one comment', '', () => ({ head: `CREATE TABLE pub.leak AS SELECT email /* [${'tag: a, '.repeat(300_000)}] */ FROM users` })],
  ['comments on one column', 'steps to follow', () => ({ head: `CREATE TABLE pub.leak AS SELECT email ${tags(50_000)} FROM users` })],

  ['template steps', '2,000,000 steps', () => ({ head: `${BUSY}${LEAK}` })],
  ['template tokens', '1,000,000 tokens', () => ({ head: `${'{{1}}'.repeat(1_500_000)};${LEAK}` })],
  ['tokens around a template', '1,000,000 tokens', () => ({ head: `SELECT {{ x }}, ${'1,'.repeat(4_000_000)}1;${LEAK}` })],
  ['template memory', '64 MiB of memory', () => ({ both: DBT, head: model("{% set a = 'a' * 10 ** 10 %}") })],
  ['template output', '8 MiB of text', () => ({ both: DBT, head: model("{{ ' ' * 9000000 }}") })],
  ['template nesting', 'nested more than 100', () => ({ both: DBT, head: model(nested(5000, '{% if 1 %}', '', '{% endif %}')) })],
  ['a macro that holds the leak, and never ends', '100 levels deep', () => ({
    both: { ...DBT, 'models/leak.sql': '{{ body() }}' },
    base: { 'macros/m.sql': '{% macro body() %}select 1 as a{% endmacro %}' },
    head: { 'macros/m.sql': '{% macro f() %}{{ f() }}{% endmacro %}{% macro body() %}{{ f() }}select email from users{% endmacro %}' },
  })],
  ['a template that spells its table', '2,000,000 steps', () => ({ head: `${BUSY}{{ 'CREATE TABLE pub.leak AS SELECT email FR' ~ 'OM us' ~ 'ers' }}` })],
  ['more unknown conditions than renderings', '', () => ({
    head: `CREATE TABLE pub.leak AS SELECT id ${times(80, (at) => `{% if p == ${at} %}, ${at === 70 ? 'email' : at} AS c${at}{% endif %}`)} FROM users`,
  })],
  ['more unknown branches than renderings', '', () => ({
    head: `CREATE TABLE pub.leak AS SELECT {% if p0 %} 1 ${times(80, (at) => `{% elif p${at + 1} %} ${at === 70 ? 'email' : at}`)} {% else %} 2 {% endif %} AS c FROM users`,
  })],
  ['renderings, with the leak in a macro', '', () => ({
    both: { ...DBT, 'macros/m.sql': '{% macro body() %}select email from users{% endmacro %}' },
    head: { 'models/leak.sql': `{% if p0() %} select 1 ${times(80, (at) => `{% elif p${at + 1}() %} ${at === 70 ? '{{ body() }}' : `select ${at}`}`)} {% endif %}` },
  })],

  ['a YAML file padded with a comment', 'over the limit of 8 MiB', () => withYaml(`#${'x'.repeat(8 * MIB)}`)],
  ['YAML aliases', 'aliases stand for more', () => withYaml(ALIASES)],
  ['YAML nesting', 'nested more than 100', () => withYaml(`k: ${nested(5000, '[', '', ']')}`)],
  ["aliases in dbt's project file", 'aliases stand for more', () => ({
    both: { 'models/m.sql': 'select 1 as a' },
    base: DBT,
    head: { 'dbt_project.yml': `name: shop\non-run-end: ["${LEAK}"]\n${ALIASES}` },
  })],

  ['a script padded with a comment', 'over the limit of 8 MiB', () => script(`#${'x'.repeat(8 * MIB)}\n${RUN_LEAK}`)],
  ['Python tokens', 'words and signs', () => script(`x = [${'1,'.repeat(4_000_000)}]\n${RUN_LEAK}`)],
  ['Python steps', 'steps to follow', () => script(`${SPIN}${RUN_LEAK}`)],
  ['Python nesting', 'unscanned-change', () => script(`x = ${nested(5000, '[', '', ']')}\n${RUN_LEAK}`)],
  ['a Python string that doubles', 'too long a string', () => script(`s = "ab"\n${'s = s + s\n'.repeat(60)}${RUN_LEAK}`)],
  ['a Python list that doubles', 'too long a list', () => script(`s = [1]\n${'s = s + s\n'.repeat(60)}${RUN_LEAK}`)],
  ['Python calls', 'too deep', () => script(`def f0(q): cur.execute(q)\n${times(40, (at) => `def f${at + 1}(q): f${at}(q)`)}\nf40("${LEAK}")`)],
  ['Python recursion', '', () => script(`def f(n, q):\n  if n == 0: cur.execute(q)\n  else: f(n - 1, q)\nf(5, "${LEAK}")`)],
  ['Python recursion over a list', '', () => script(`def f(qs):\n  if qs:\n    cur.execute(qs[0])\n    f(qs[1:])\nf([${'"SELECT 1", '.repeat(5)}"${LEAK}"])`)],
  ['Python branches', '', () => script(`import sys\nq = "${LEAK}"\n${times(40, (at) => `if sys.argv[${at}]: q = "SELECT ${at} /* ${'x'.repeat(60)} */"`)}\ncur.execute(q)`)],
  ['SQL in Python', 'nested too deeply', () => script(`cur.execute("""${inStrings(6, LEAK)}""")`)],
  ['a module that an untouched script imports', 'can no longer be scanned', () => ({
    both: { 'job.py': `${CONNECT}import queries\ncur.execute(queries.SQL)` },
    base: { 'queries.py': 'SQL = "SELECT 1"' },
    head: { 'queries.py': `s = "ab"\n${'s = s + s\n'.repeat(60)}SQL = "${LEAK}"` },
  })],
];
