import { test } from 'vitest';
import { expectQuiet, PROJECT, SHOP, USERS, type Files } from './project.js';

const STG = 'models/stg.sql';
const BASE = {
  [STG]: `select id, lower(handle) as handle, plan from ${USERS}`,
  'models/m.sql': "select id, handle, plan from {{ ref('stg') }}",
};
const withConfig = (config: string) => ({ [STG]: `{{ config(${config}) }}\n${BASE[STG]}` });

const CASES: [string, Files, Record<string, string | null>][] = [
  [
    'extracting a macro',
    {},
    {
      [STG]: `select id, {{ low('handle') }}, plan from ${USERS}`,
      'macros/a.sql': '{% macro low(c) %}lower({{ c }}) as {{ c }}{% endmacro %}',
    },
  ],
  [
    'a loop',
    {},
    {
      'models/m.sql':
        "select {% for c in ['id', 'handle', 'plan'] %}{{ c }}{{ ',' if not loop.last }}\n{% endfor %} from {{ ref('stg') }}",
    },
  ],
  ['star for a list', {}, { 'models/m.sql': "select {{ dbt_utils.star(ref('stg')) }} from {{ ref('stg') }}" }],
  [
    'star for * over an unknown table',
    { 'models/e.sql': "select * from {{ source('raw', 'events') }}" },
    { 'models/e.sql': "select {{ dbt_utils.star(source('raw', 'events')) }} from {{ source('raw', 'events') }}" },
  ],
  [
    'a CTE named as the model that it reads',
    {},
    { 'models/m.sql': "with stg as (select 1 as one), final as (select * from {{ ref('stg') }}) select * from final" },
  ],
  [
    'a literal that becomes a var',
    { 'models/v.sql': 'select 7 as days' },
    { 'models/v.sql': "select {{ var('days') }} as days", 'dbt_project.yml': `${PROJECT}vars: { days: 7 }` },
  ],
  ['moving a model', {}, { [STG]: null, 'models/staging/stg.sql': BASE[STG] }],
  [
    'moving the sources',
    {},
    { 'models/sources.yml': null, 'models/staging/_sources.yaml': SHOP['models/sources.yml']! },
  ],
  ['a materialization', {}, withConfig("materialized='table', tags=['nightly']")],
  ['an alias and a schema', {}, withConfig("alias='people', schema='staging'")],
  ['a grant', {}, withConfig("post_hook='grant select on {{ this }} to reporter'")],
  [
    'a source for a hard-coded name',
    { [STG]: 'select id, lower(handle) as handle, plan from raw.users' },
    { [STG]: BASE[STG] },
  ],
  ['a ref that names the project', {}, { 'models/m.sql': "select id, handle, plan from {{ ref('shop', 'stg') }}" }],
  [
    'descriptions and tests',
    {},
    { 'models/p.yml': 'models: [{ name: m, description: Users, columns: [{ name: id, data_tests: [unique] }] }]' },
  ],
  [
    'a macro that nothing calls',
    {},
    { 'macros/a.sql': '{% macro dump() %}create table x as select handle from raw.users{% endmacro %}' },
  ],
  [
    'a generic test',
    {},
    { 'tests/generic/t.sql': '{% test odd(model, column_name) %}select * from {{ model }}{% endtest %}' },
  ],
  ["a seed's rows", { 'seeds/s.csv': 'a,b\n1,2\n' }, { 'seeds/s.csv': 'a,b\n3,4\n5,6\n' }],
  [
    'a comment above the time of the run',
    { 'models/t.sql': "select '{{ run_started_at }}' as at" },
    { 'models/t.sql': "{# when #}\n\nselect '{{run_started_at}}' as at" },
  ],
  [
    'the layout of an unknown macro',
    { 'models/u.sql': `select {{ p.f('plan', n=1) }} as f from ${USERS}` },
    { 'models/u.sql': `\nselect {{ p.f( "plan",\n n = 1) }} as f from ${USERS}` },
  ],
  [
    'moving the whole project',
    {},
    {
      ...Object.fromEntries(
        Object.entries({ ...SHOP, ...BASE }).flatMap(([path, text]) => [
          [path, null],
          [`warehouse/${path}`, text],
        ]),
      ),
    },
  ],
  [
    'renaming a source whose table stays',
    {},
    {
      'models/sources.yml': SHOP['models/sources.yml']!.replace('name: raw', 'name: app\n    schema: raw'),
      [STG]: BASE[STG].replace("'raw'", "'app'"),
    },
  ],
];

test.each(CASES)('%s says nothing', (_, base, head) => expectQuiet({ ...BASE, ...base }, head));
