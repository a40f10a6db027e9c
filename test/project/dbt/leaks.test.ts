import { test } from 'vitest';
import { expectReview, PROJECT, USERS, type Files } from './project.js';

const M = 'models/m.sql';
const PLAIN = { [M]: `select id from ${USERS}` };
const STAGED = { 'models/stg.sql': `select id, handle from ${USERS}` };
const HOOK = 'insert into audit.copy select handle from';
const macro = (body: string) => ({ 'macros/a.sql': body });
const project = (more: string) => ({ 'dbt_project.yml': PROJECT + more });
const model = (sql: string) => ({ [M]: sql });
const branch = (test: string) => model(`select id {% if ${test} %}, handle{% endif %} from ${USERS}`);

const CASES: [string, Files, Files, string[]][] = [
  [
    'a macro',
    { ...model(`select {{ cols() }} from ${USERS}`), ...macro('{% macro cols() %}id{% endmacro %}') },
    macro("{% macro cols() %}{{ return(['id', 'han' ~ 'dle'] | join(',')) }}{% endmacro %}"),
    ['m.handle'],
  ],
  [
    'a hash that a macro drops',
    {
      ...model(`select {{ hide('handle') }} as h from ${USERS}`),
      ...macro('{% macro hide(c) %}md5({{ c }}){% endmacro %}'),
    },
    macro('{% macro hide(c) %}{{ c }}{% endmacro %}'),
    ['m.h'],
  ],
  [
    'a new implementation for the adapter',
    {
      ...model(`select {{ adapter.dispatch('c')() }} as c from ${USERS}`),
      ...macro('{% macro default__c() %}id{% endmacro %}'),
    },
    { 'macros/b.sql': '{% macro postgres__c() %}handle{% endmacro %}' },
    ['m.c'],
  ],
  [
    "an override of one of dbt's macros",
    model(`select {{ dbt_utils.generate_surrogate_key(['handle']) }} as k from ${USERS}`),
    macro('{% macro default__hash(field) %}{{ field }}{% endmacro %}'),
    ['m.k'],
  ],
  [
    'an override of ref',
    { ...STAGED, 'models/safe.sql': "select 1 as id, 'x' as handle", ...model("select handle from {{ ref('safe') }}") },
    macro("{% macro ref(n) %}{{ return(builtins.ref('stg')) }}{% endmacro %}"),
    ['m.handle'],
  ],
  [
    'a var',
    { ...branch("var('wide')"), ...project('vars: { wide: false }') },
    project('vars: { wide: true }'),
    ['m.handle'],
  ],
  [
    "a var in the project's own section",
    model(`select {{ var('cols', ['id']) | join(',') }} from ${USERS}`),
    project('vars: { shop: { cols: [id, handle] } }'),
    ['m.handle'],
  ],
  [
    'a var that holds a ref',
    { ...STAGED, ...model("select * from {{ var('from', '(select 1 as id) x') }}") },
    project(`vars: { from: "{{ ref('stg') }}" }`),
    ['m.handle'],
  ],
  ['the incremental branch', PLAIN, branch('is_incremental()'), ['m.handle']],
  ['the full branch', PLAIN, branch('not is_incremental()'), ['m.handle']],
  ['the production target', PLAIN, branch("target.name == 'prod'"), ['m.handle']],
  ['another target', PLAIN, branch("target.name | upper in ['CI', 'QA']"), ['m.handle']],
  ['any other target', PLAIN, branch("target.name != 'prod'"), ['m.handle']],
  ['an environment variable', PLAIN, branch("env_var('WIDE', 'no') == 'yes'"), ['m.handle']],
  ['an environment variable that is empty by default', PLAIN, branch("env_var('WIDE', '')"), ['m.handle']],
  ['the date', PLAIN, branch('modules.datetime.date.today().year > 2040'), ['m.handle']],
  ["a query's result", PLAIN, branch("run_query('select 1').rows | length > 0 and is_incremental()"), ['m.handle']],
  [
    'a hook in config()',
    PLAIN,
    model(`{{ config(post_hook="${HOOK} ${USERS}") }} select id from ${USERS}`),
    ['audit.copy.handle'],
  ],
  [
    'a hook that a macro writes',
    {
      ...STAGED,
      ...model("{{ config(pre_hook=[after(ref('stg'))]) }} select 1 as id"),
      ...macro('{% macro after(r) %}select 1{% endmacro %}'),
    },
    macro(`{% macro after(r) %}${HOOK} {{ r }}{% endmacro %}`),
    ['audit.copy.handle'],
  ],
  [
    'a hook that waits for execute',
    PLAIN,
    model(
      `{% if execute %}{% endif %}{{ config(post_hook="{% if execute %}${HOOK} ${USERS}{% endif %}") }} select id from ${USERS}`,
    ),
    ['audit.copy.handle'],
  ],
  ["a folder's hook", STAGED, project(`models: { shop: { +post-hook: "${HOOK} {{ this }}" } }`), ['audit.copy.handle']],
  [
    'a hook in properties',
    STAGED,
    { 'models/p.yml': `models: [{ name: stg, config: { post_hook: { sql: "${HOOK} {{ this }}" } } }]` },
    ['audit.copy.handle'],
  ],
  [
    'a hook that updates its model',
    model(`select id, 'x' as note from ${USERS}`),
    project(`models: { +post-hook: "update {{ this }} t set note = u.handle from ${USERS} u where u.id = t.id" }`),
    ['m.note'],
  ],
  ['on-run-end', STAGED, project(`on-run-end: ["${HOOK} {{ ref('stg') }}"]`), ['audit.copy.handle']],
  [
    'run_query',
    PLAIN,
    model(`{% do run_query('${HOOK} ' ~ source('raw', 'users')) %} select id from ${USERS}`),
    ['audit.copy.handle'],
  ],
  [
    'a statement block',
    PLAIN,
    model(`{% call statement('s') %}${HOOK} ${USERS}{% endcall %} select id from ${USERS}`),
    ['audit.copy.handle'],
  ],
  [
    'enabling a model',
    { ...STAGED, ...project('models: { shop: { stg: { +enabled: false } } }') },
    project(''),
    ['stg.handle'],
  ],
  [
    'a model that only another target enables',
    {},
    model(`{{ config(enabled=target.name == 'dev') }} select handle from ${USERS}`),
    ['m.handle'],
  ],
  [
    'an ephemeral that becomes a table',
    { ...STAGED, ...project('models: { +materialized: ephemeral }') },
    project('models: { +materialized: table }'),
    ['stg.handle'],
  ],
  [
    'a reader of an ephemeral',
    {},
    {
      'models/e.sql': `{{ config(materialized='ephemeral') }} select handle from ${USERS}`,
      ...model("select * from {{ ref('e') }}"),
    },
    ['m.handle'],
  ],
  [
    'a test that stores its failures',
    { 'tests/t.sql': `select handle from ${USERS}` },
    project('data_tests: { +store_failures: true }'),
    ['t.handle'],
  ],
  [
    'a dropped exception of star',
    model(`select {{ dbt_utils.star(source('raw', 'users'), except=['HANDLE']) }} from ${USERS}`),
    model(`select {{ dbt_utils.star(source('raw', 'users')) }} from ${USERS}`),
    ['m.handle'],
  ],
  [
    'a column that star picks up',
    {
      'models/stg.sql': `select id from ${USERS}`,
      ...model("select {{ dbt_utils.star(ref('stg'), prefix='u_') }} from {{ ref('stg') }}"),
    },
    STAGED,
    ['m.u_handle', 'stg.handle'],
  ],
  [
    'union_relations',
    { ...STAGED, 'models/a.sql': 'select 1 as id', ...model("{{ dbt_utils.union_relations([ref('a')]) }}") },
    model("{{ dbt_utils.union_relations([ref('a'), ref('stg')]) }}"),
    ['m.handle'],
  ],
  [
    'an unknown macro',
    PLAIN,
    model(`select id, {{ some_package.tidy('handle', case='lower') }} as h from ${USERS}`),
    ['m.h'],
  ],
  ['an unknown macro that is the whole model', STAGED, model("{{ vault.stage(source_model='stg') }}"), ['m.handle']],
  [
    'a snapshot',
    {},
    {
      'snapshots/s.sql': `{% snapshot history %}{{ config(unique_key='id', strategy='check', check_cols='all') }} select id, handle from ${USERS}{% endsnapshot %}`,
    },
    ['history.handle'],
  ],
  [
    'a snapshot in YAML',
    STAGED,
    { 'snapshots/s.yml': "snapshots: [{ name: history, relation: ref('stg'), config: { unique_key: id } }]" },
    ['history.handle'],
  ],
  [
    'a new latest version',
    {
      'models/d_v1.sql': `select id from ${USERS}`,
      'models/d_v2.sql': `select id, handle from ${USERS}`,
      ...model("select * from {{ ref('d') }}"),
      'models/d.yml': 'models: [{ name: d, latest_version: 1, versions: [{ v: 1 }, { v: 2 }] }]',
    },
    { 'models/d.yml': 'models: [{ name: d, versions: [{ v: 1 }, { v: 2 }] }]' },
    ['m.handle'],
  ],
  [
    'a second source for the same table',
    {},
    {
      'models/a.yml': 'sources: [{ name: clean, schema: raw, tables: [{ name: people, identifier: users }] }]',
      ...model("select handle from {{ source('clean', 'people') }}"),
    },
    ['m.handle'],
  ],
  [
    "a source that is a model's table",
    { 'models/stg.sql': `{{ config(schema='staging') }} select handle from ${USERS}` },
    {
      'models/a.yml': 'sources: [{ name: staging, tables: [{ name: stg }] }]',
      ...model("select handle from {{ source('staging', 'stg') }}"),
    },
    ['m.handle'],
  ],
  ['a table named with no ref', {}, model('select handle from raw.users'), ['m.handle']],
  [
    'plain SQL that reads an alias',
    { 'models/stg.sql': `{{ config(alias='people') }} select handle from ${USERS}` },
    { 'sql/out.sql': 'create table pub.out as select handle from analytics.people' },
    ['pub.out.handle'],
  ],
  [
    'a seed',
    {
      'seeds/staff.csv': 'id,"Pager"\n1,2\n',
      'seeds/s.yml': 'seeds: [{ name: staff, columns: [{ name: pager, meta: { pii: true } }] }]',
    },
    model("select * from {{ ref('staff') }}"),
    ['m.pager'],
  ],
  [
    'a Python model',
    STAGED,
    { 'models/p.py': "def model(dbt, session):\n    return dbt.ref('stg').select('handle')\n" },
    ['p.handle'],
  ],
  [
    'a mark that is removed at the same time',
    PLAIN,
    {
      'models/sources.yml': 'sources: [{ name: raw, tables: [{ name: users }] }]',
      ...model(`select id, handle from ${USERS}`),
    },
    ['m.handle'],
  ],
  ['a template with bad syntax', PLAIN, model(`select id, handle from ${USERS} {% if %}`), ['m.*']],
  [
    'a runaway template',
    PLAIN,
    model(`{% set l = range(10 ** 9) %} select {{ 'han' ~ 'dle' }} from ${USERS}`),
    ['m.*'],
  ],
  [
    'a broken macro',
    { ...model(`select {{ cols() }} from ${USERS}`), ...macro('{% macro cols() %}id{% endmacro %}') },
    macro('{% macro cols() %}{{ 1 + }}{% endmacro %}'),
    ['m.*'],
  ],
];

test.each(CASES)('PII cannot slip through %s', (_, base, head, leaks) =>
  expectReview(base, head, { verdict: 'fail', leaks }),
);

test('YAML that cannot be read fails closed', () =>
  expectReview(
    PLAIN,
    { 'models/p.yml': 'models: [' },
    { verdict: 'fail', issues: ['unreadable-file', 'unscanned-change'] },
  ));

test('a mark that YAML alone removes is a declassification', () =>
  expectReview(
    STAGED,
    { 'models/sources.yml': 'sources: [{ name: raw, tables: [{ name: users }] }]' },
    { verdict: 'fail', leaks: [] },
  ));

test('a flow that YAML declares passes', () =>
  expectReview(
    {},
    {
      ...STAGED,
      'models/p.yml': 'models: [{ name: stg, columns: [{ name: handle, config: { meta: { contains_pii: true } } }] }]',
    },
    { verdict: 'pass', declared: ['stg.handle'] },
  ));

test.each([
  ['an ephemeral', { [M]: `{{ config(materialized='ephemeral') }} select handle from ${USERS}` }],
  ['a test', { 'tests/t.sql': `select handle from ${USERS}` }],
  ['an analysis', { 'analyses/a.sql': `select handle from ${USERS}` }],
  ['a disabled model', { [M]: `{{ config(enabled=false) }} select handle from ${USERS}` }],
  ['an ignored file', { '.dbtignore': 'scratch/\n', 'models/scratch/x.sql': `select handle from ${USERS}` }],
  ['a branch that a var rules out', branch("var('wide', false)")],
  ['a Jinja comment', model(`select id {# , handle #} from ${USERS}`)],
  [
    'star with the exception',
    model(`select {{ dbt_utils.star(source('raw', 'users'), except=['handle']) }} from ${USERS}`),
  ],
  ['an unknown macro of other columns', model(`select {{ some_package.tidy('plan') }} as p from ${USERS}`)],
  ['a broken template that names no PII', model(`select id from ${USERS} {% if %}`)],
])('%s is no leak', (_, head) => expectReview({}, head, { verdict: 'pass', leaks: [] }));

test('a deleted model breaks those that ref it', () =>
  expectReview(
    { ...STAGED, ...model("select id from {{ ref('stg') }}") },
    { 'models/stg.sql': null },
    { verdict: 'fail', broken: ['m'] },
  ));

test('a disabled model breaks those that ref it', () =>
  expectReview(
    { ...STAGED, ...model("with stg as (select id from {{ ref('stg') }}) select * from stg") },
    project('models: { shop: { stg: { +enabled: false } } }'),
    { broken: ['m'] },
  ));

test("a column that leaves a seed's header breaks its readers", () =>
  expectReview(
    { 'seeds/s.csv': 'a,b\n', ...model("select b from {{ ref('s') }}") },
    { 'seeds/s.csv': 'a\n' },
    { removed: ['s.b'], broken: ['m'] },
  ));

test('a change in the incremental filter alone changes rows', () => {
  const filtered = (sign: string) =>
    model(
      `select id from ${USERS} {% if is_incremental() %} where id ${sign} (select max(id) from {{ this }}) {% endif %}`,
    );
  return expectReview(filtered('>'), filtered('>='), { verdict: 'pass', changed: [], rows: ['m'] });
});
