import { expect, test } from 'vitest';
import { edgesOf, graphOf } from '../support/graph.js';
import { noiseOf, reviewOf, summaryOf } from '../support/review.js';

const USERS = 'create table raw.users (id int, day date, handle text /* [pii: true] */);';
const read = (sql: string, variables = {}, more = {}) =>
  graphOf({ 'raw.sql': USERS, 'a.sql': sql, ...more }, { dialect: 'postgres', variables });
const statusOf = (graph) =>
  graph.statements
    .filter(({ file }) => file === 'a.sql')
    .map(({ status }) => status)
    .join();

test('variables may be nested, in Jinja and in ${…}', async () => {
  const graph = await read(
    'create table {{ db.out }}.t as select {{ keep | join(", ") }} from ${db.in}.${name:-users}',
    { db: { in: 'raw', out: 'pub' }, keep: ['id'] },
  );
  expect(edgesOf(graph)).toEqual(['raw.users.id > pub.t.id']);
  expect(graph.issues).toEqual([]);
});

test.each([
  "where day = '{{ ds }}'",
  'where day > {{ macros.ds_add(ds, -7) }}',
  "where day > now() - interval '{{ params.days }} days'",
  'where id in {{ ids }} and id in ({{ more | join(",") }})',
  'where {{ condition }} limit {{ n }}',
  'where id > 0 {{ extra }} order by id',
  "where id = ${id} and day = '${hivevar:day}'",
  "where day = '{{ ds | ds_nodash }}' -- {{ note }}",
])('an undefined name is a placeholder and an issue: %s', async (rest) => {
  const graph = await read(`create table t as\nselect id from raw.users ${rest}`);
  expect(edgesOf(graph)).toEqual(['raw.users.id > t.id']);
  expect(statusOf(graph)).toMatch(/^(exact|partial)$/);
  expect(graph.issues).toContainEqual(
    expect.objectContaining({ code: expect.stringMatching(/^(undefined-variable|unknown-macro)$/), line: 2 }),
  );
  expect(graph.issues.filter(({ severity }) => severity === 'error')).toEqual([]);
});

test('a placeholder in a name is the same in every file', async () => {
  const graph = await read(
    'create table {{ params.schema }}.t_{{ ds_nodash }} as select id from raw.users',
    {},
    { 'b.sql': 'create table ${table} as select id from {{params.schema}}.t_{{ds_nodash}}' },
  );
  expect(edgesOf(graph)).toEqual([
    'params_schema.t_ds_nodash.id > table_.id',
    'raw.users.id > params_schema.t_ds_nodash.id',
  ]);
});

test.each([
  'select {{ params.columns }} from raw.users',
  'select id, {{ extra }} handle from raw.users',
  'select id {% if params.wide %}, handle{% endif %} from raw.users',
  "select {% if mode == 'a' %}id{% elif mode == 'b' %}handle{% else %}day{% endif %} from raw.users",
  'select id {% for c in extra %}, handle{% endfor %} from raw.users',
  "select {{ tidy('handle') }} as handle from raw.users",
  'select id {% raw %}{% if is_init() %}, handle{% endif %}{% endraw %} from raw.users',
  'select id {% for k, v in extra.items() %}, handle{% endfor %} from raw.users',
  "select '{#' as a, handle, '#}' as b from raw.users",
])('whatever an unknown value may let through counts: %s', async (query) => {
  const graph = await read(`create table t as ${query}`);
  expect(edgesOf(graph)).toContain('raw.users.handle > t.handle');
  expect(graph.issues.map(({ code }) => code)).not.toContain('duplicate-table');
});

test.each(["'{{1,2},{3,4}}'", "'{{1,2}}'", `'{"a": {"b": 1}}'`, "'{%'", `'{{"a"}}'`])(
  'the literal %s is no template',
  async (literal) => {
    const graph = await read(`create table t as select id, ${literal} as v from raw.users`);
    expect([statusOf(graph), graph.issues]).toEqual(['exact', []]);
    expect(graph.statements.at(-1)?.script.text).toContain(literal);
  },
);

test('includes and imports come from the repository, and a fragment is not read alone', async () => {
  const graph = await read(
    "{% from 'lib/m.j2' import low %}create table t as select {{ low('handle') }} {% include 'tail.sql' %}",
    {},
    {
      'lib/m.j2': '{% macro low(c) %}lower({{ c }}) as {{ c }}{% endmacro %}',
      'parts/tail.sql': 'from raw.users',
    },
  );
  expect([edgesOf(graph), graph.issues]).toEqual([['raw.users.handle > t.handle'], []]);
});

test.each([
  ['create table t as select handle from raw.users {% if a %}', 'template-error'],
  ['create table t as select {{ handle from raw.users', 'template-error'],
  ["create table t as select {% include '../../outside.sql' %} from raw.users", 'template-error'],
  ["create table t as select {{ 'x' * 10 ** 9 }} from raw.users", 'template-limit'],
  [
    `create table t as select id {% for i in range(40) %}{% if flags[i] %}, {{ i }}{% endif %}{% endfor %} from raw.users`,
    'template-limit',
  ],
])('what cannot be rendered is unread and fails closed: %s', async (sql, code) => {
  const summary = summaryOf(await reviewOf({ both: USERS, head: sql }));
  expect(summary).toMatchObject({
    verdict: 'fail',
    leaks: ['t.*'],
    issues: expect.arrayContaining([code, 'unread-statement']),
  });
});

test('a placeholder is stable under a change of layout, and differs for another expression', async () => {
  const sql = (value: string) => `create table t as select id, '${value}' as at from raw.users`;
  expect(
    noiseOf(await reviewOf({ both: USERS, base: sql('{{ add(ds, 7) }}'), head: `\n\n${sql('{{add( ds,7 )}}')}` })),
  ).toEqual({});
  expect(
    summaryOf(await reviewOf({ both: USERS, base: sql('{{ add(ds, 7) }}'), head: sql('{{ add(ds, -7) }}') })).changed,
  ).toEqual(['t.at']);
});
