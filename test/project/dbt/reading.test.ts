import { describe, expect, test } from 'vitest';
import { documentOf, edgesOf, graphOf } from '../../support/graph.js';
import { PROJECT, shopEdges, shopGraph, USERS, type Files } from './project.js';

const namesOf = (graph, table: string) => graph.tables.get(table)?.columns.map(({ name }) => name);
const issuesOf = (graph) =>
  graph.issues.filter(({ code }) => !code.startsWith('star-')).map(({ code, file, line }) => `${code} ${file}:${line}`);
const AB = { 'models/a.sql': 'select 1 as id, 2 as x, 3 as y', 'models/b.sql': 'select 1 as id, 4 as z' };
const into = async (files: Files, dialect?: string) =>
  (await shopEdges(files, dialect)).filter((edge) => edge.includes('> m.'));

describe('tables', () => {
  test('have their dbt names as ids, and their warehouse names as aliases', async () => {
    const graph = await shopGraph({
      'profiles.yml':
        'shop: { target: dev, outputs: { dev: { type: postgres, schema: me }, prod: { type: postgres, dbname: dw, schema: core } } }',
      'dbt_project.yml': `${PROJECT}models: { shop: { marts: { +schema: marts, +materialized: table } } }`,
      'models/marts/m.sql': "{{ config(alias='people') }} select people.id from {{ source('app', 'folk') }}",
      'models/app.yml': 'sources: [{ name: app, schema: live, tables: [{ name: folk, identifier: people }] }]',
    });
    expect(graph.tables.get('m')).toMatchObject({
      role: 'table',
      dbtNode: 'm',
      aliases: ['core_marts.people', 'dw.core_marts.people'],
    });
    expect(graph.tables.get('app.folk')).toMatchObject({ aliases: ['live.people'], defined: false });
    expect(edgesOf(graph)).toEqual(['app.folk.id > m.id']);
  });

  test('follow the generate_schema_name of the project', async () => {
    const graph = await shopGraph({
      'macros/g.sql':
        '{% macro generate_schema_name(custom, node) %} {{ node.resource_type }}_{{ custom }} {% endmacro %}',
      'models/m.sql': "{{ config(schema='x') }} select 1 as id",
    });
    expect(graph.tables.get('m')?.aliases).toEqual(['model_x.m']);
  });

  test('keep a model apart from a source of its name, in a project of that source’s name', async () => {
    const files = {
      'dbt_project.yml': 'name: raw',
      'models/users.sql': `{{ config(schema='raw') }} select id from ${USERS}`,
      'models/m.sql': "select id from {{ ref('users') }}",
    };
    expect(await shopEdges(files)).toEqual(['raw.users.id > users.id', 'users.id > m.id']);
  });

  test('of versions are numbered, and selected as dbt spells them', async () => {
    const graph = await shopGraph({
      'models/old.sql': 'select 1 as a',
      'models/d.sql': 'select 1 as b',
      'models/d.yml': 'models: [{ name: d, versions: [{ v: 1, defined_in: old }, { v: 2 }] }]',
      'models/m.sql': "select a, b from {{ ref('d', v=1) }}, {{ ref('d') }}",
    });
    expect(edgesOf(graph)).toEqual(['d_v1.a > m.a', 'd_v2.b > m.b']);
    expect(graph.tables.get('d_v1')?.dbtNode).toBe('d.v1');
  });

  test('of snapshots have the columns of their history', async () => {
    const config = "unique_key='id', updated_at='at', snapshot_meta_column_names={'dbt_valid_to': 'until'}";
    const graph = await shopGraph({
      'snapshots/s.sql': `{% snapshot h %}\n{{ config(${config}) }}\nselect id,\nat from ${USERS};\n{% endsnapshot %}`,
    });
    expect(namesOf(graph, 'h')).toEqual(['id', 'at', 'dbt_scd_id', 'dbt_updated_at', 'dbt_valid_from', 'until']);
    expect(graph.columns.get('h.at')?.place?.line).toBeGreaterThan(1);
    expect(edgesOf(graph)).toContain('raw.users.at > h.dbt_valid_from');
  });

  test('of seeds have the columns of their headers', async () => {
    const graph = await shopGraph({
      'dbt_project.yml': `${PROJECT}seed-paths: [data]\nseeds: { shop: { semi: { +delimiter: ";", +column_types: { b: date } } } }`,
      'data/semi.csv': '\ufeffA;b;"c;d"\r\n1;2;3\r\n',
      'data/tabs.csv': 'a\tb\n',
      'data/bad.csv': '"a,b\n',
    });
    expect(namesOf(graph, 'semi')).toEqual(['a', 'b', 'c;d']);
    expect(graph.columns.get('semi.b')?.type).toBe('date');
    expect(issuesOf(graph)).toEqual(['unreadable-seed data/bad.csv:1', 'unreadable-seed data/tabs.csv:1']);
  });
});

describe('several projects', () => {
  test('are found anywhere, keep their models apart, and ref one another', async () => {
    const graph = await graphOf({
      'a/dbt_project.yml': 'name: core',
      'a/models/m.sql': 'select 1 as x',
      'b/deep/dbt_project.yml': 'name: sales\nmodel-paths: [sql]',
      'b/deep/sql/m.sql': "select x from {{ ref('core', 'm') }}",
      'b/deep/sql/n.sql': "select x from {{ ref('m') }}",
    });
    expect(edgesOf(graph)).toEqual(['m.x > sales.m.x', 'sales.m.x > n.x']);
  });

  test('build a local package with their own vars, and cannot hide what it builds alone', async () => {
    const graph = await graphOf({
      'dbt_project.yml': 'name: lib\nprofile: lib',
      'models/m.sql': "select {{ var('column', 'own') }} as v from raw.t",
      'try/dbt_project.yml': 'name: try\nvars: { column: given }',
      'try/packages.yml': 'packages: [{ local: ../ }]',
    });
    expect(edgesOf(graph)).toEqual(['raw.t.given > m.v', 'raw.t.own > m.v']);
    expect(issuesOf(graph)).toEqual([]);
  });
});

describe('packages', () => {
  const installed = {
    'dbt_packages/u/dbt_project.yml': 'name: dbt_utils',
    'dbt_packages/u/macros/k.sql':
      "{% macro generate_surrogate_key(l) %}{{ adapter.dispatch('k', 'dbt_utils')(l) }}{% endmacro %}{% macro default__k(l) %}{{ l[0] }}{% endmacro %}",
    'dbt_packages/u/integration_tests/dbt_project.yml': 'name: its_tests',
    'dbt_packages/u/integration_tests/models/t.sql': 'select x from y',
    'models/m.sql': `select {{ dbt_utils.generate_surrogate_key(['id', 'plan']) }} as k from ${USERS}`,
  };

  test('that are installed come before the built-ins', async () => {
    expect(await shopEdges(installed)).toEqual(['raw.users.id > m.k']);
  });

  test('are searched in the order that dispatch gives', async () => {
    const files = {
      ...installed,
      'dbt_project.yml': `${PROJECT}dispatch: [{ macro_namespace: dbt_utils, search_order: [shim, dbt_utils] }]`,
      'dbt_packages/s/dbt_project.yml': 'name: shim',
      'dbt_packages/s/macros/k.sql': '{% macro postgres__k(l) %}{{ l[1] }}{% endmacro %}',
    };
    expect(await shopEdges(files, 'redshift')).toEqual(['raw.users.plan > m.k']);
  });

  test('a namespace that is no package dispatches within the project', async () => {
    const macros =
      "{% macro f() %}{{ adapter.dispatch('f', 'macros')() }}{% endmacro %}{% macro default__f() %}x{% endmacro %}";
    const files = {
      ...AB,
      'dbt_packages/l/dbt_project.yml': 'name: lib',
      'dbt_packages/l/macros/f.sql': macros,
      'dbt_packages/l/models/m.sql': "select {{ f() }} from {{ ref('a') }}",
    };
    expect(await shopEdges(files)).toEqual(['a.x > m.x']);
  });

  test('that are absent leave partial statements, which take only real columns from the arguments', async () => {
    const graph = await shopGraph({
      ...AB,
      'models/m.sql':
        "select\n{{ p.shift('day', ['x', 'a.y + 1'], zone='Europe/Rome', mode='fast') }} as v from {{ ref('a') }}",
    });
    expect(edgesOf(graph)).toEqual(['a.x > m.v', 'a.y > m.v']);
    expect(graph.statements.find(({ file }) => file === 'models/m.sql')?.status).toBe('partial');
    expect(issuesOf(graph)).toContain('unknown-macro models/m.sql:2');
  });

  test.each([
    "select id {{ p.more('x') }} from {{ ref('a') }} {{ p.limit_in_dev() }}",
    "select {{ p.f('x') }} v from {{ ref('a') }}",
    "select {{ p.f('y') }} x from {{ ref('a') }}",
    "with t as ({{ p.clean(ref('a')) }}) select x from t",
    "select x from {{ p.clean(ref('a')) }} as t where {{ p.recent('y') }}",
    "{{ p.setup() }} select {{ p.outer(p.inner('x') ~ ' + 1') }} as v from {{ ref('a') }}",
  ])('an unknown macro fits where it stands: %s', async (sql) => {
    const graph = await shopGraph({ ...AB, 'models/m.sql': sql });
    expect(edgesOf(graph)).toContainEqual(expect.stringMatching(/^a\.x > m\./));
    expect(graph.statements.find(({ file }) => file === 'models/m.sql')?.status).toBe('partial');
  });
});

describe('built-ins', () => {
  const CALLS = `
    dbt.dateadd('day', 'x', 'y') | dbt.datediff('x', 'y', 'month') | dbt.concat(['x', 'y']) | dbt.position('x', 'y')
    dbt.listagg('x', "','", 'order by y') ~ ' || y' | dbt.replace('x', 'y', "''") | dbt.right('x', 'y') | dbt.split_part('x', 'y', 1)
    dbt.safe_cast('x', dbt.type_numeric()) ~ '+ y' | date_trunc('day', 'x') ~ '- y' | dbt.last_day('x', 'month') ~ '- y' | dbt.hash('x + y')
    dbt.array_construct(['x', 'y']) | dbt.equals('x', 'y') | dbt_utils.generate_surrogate_key(['x', 'y']) | dbt_utils.surrogate_key('x', 'y')
    dbt_utils.safe_divide('x', 'y') | dbt_utils.safe_add(['x', 'y']) | dbt_utils.haversine_distance('x', 'y', 0, 0)`
    .trim()
    .split(/\n| \| /);

  test.each(['postgres', 'bigquery', 'snowflake', 'databricks', 'tsql', 'duckdb'])(
    'keep their inputs in %s',
    async (dialect) => {
      const sql = `select ${CALLS.map((call, at) => `{{ ${call} }} as c${at}`).join(',\n')} from {{ ref('a') }}`;
      const graph = await shopGraph({ ...AB, 'models/m.sql': sql }, dialect);
      expect(edgesOf(graph)).toEqual(CALLS.flatMap((_, at) => [`a.x > m.c${at}`, `a.y > m.c${at}`]).sort());
      expect(issuesOf(graph)).toEqual([]);
    },
  );

  test.each([
    ["{{ dbt_utils.union_relations([ref('a'), ref('b')], exclude=['y']) }}", 'a.id>id a.x>x b.id>id b.z>z'],
    ["{{ dbt_utils.unpivot(ref('a'), exclude=['id'], remove=['y']) }}", 'a.id>id a.x>value'],
    [
      "select id, {{ dbt_utils.pivot('x', ['p q', 2], then_value='y', quote_identifiers=false) }} from {{ ref('a') }} {{ dbt_utils.group_by(1) }}",
      'a.id>id a.x>_2 a.x>p_q a.y>_2 a.y>p_q',
    ],
    ["{{ dbt_utils.deduplicate(ref('b'), 'id', 'z desc') }}", 'b.id>id b.z>z'],
    ["select {{ dbt_utils.star(ref('a'), 't', ['id', 'y'], suffix='_a') }} from {{ ref('a') }} t", 'a.x>x_a'],
    [
      "select {{ dbt_utils.star(source('raw', 'events'), except=['ip']) }} from {{ source('raw', 'events') }}",
      'raw.events.*>*',
    ],
    [
      "{{ dbt_utils.union_relations([ref('b'), source('raw', 'events')], source_column_name=none) }}",
      'b.id>id b.z>z raw.events.*>* raw.events.id>id raw.events.z>z',
    ],
    ["{{ dbt_utils.union_relations(dbt_utils.get_relations_by_pattern(target.schema, 'b%')) }}", 'b.id>id b.z>z'],
  ])('%s', async (sql, edges) => {
    const found = await into({ ...AB, 'models/m.sql': sql });
    expect(found.map((edge) => edge.replace(' > m.', '>')).join(' ')).toBe(edges);
  });

  test('a pivot takes its values from an accepted_values test, or from a seed', async () => {
    const pivot = (model: string) => `{{ dbt_utils.pivot('x', dbt_utils.get_column_values(ref('${model}'), 'x')) }}`;
    const graph = await shopGraph({
      ...AB,
      'seeds/s.csv': 'x,y\nred,1\nblue,2\nred,3\n',
      'models/a.yml':
        'models: [{ name: a, columns: [{ name: x, tests: [{ accepted_values: { values: [up, down] } }] }] }]',
      'models/m.sql': `select ${pivot('a')}, ${pivot('s')} from {{ ref('a') }}`,
    });
    expect(namesOf(graph, 'm')).toEqual(['up', 'down', 'red', 'blue']);
  });
});

describe('column look-ups', () => {
  const loop = (relation: string, item: string, test = 'true') =>
    `select {% for c in adapter.get_columns_in_relation(${relation}) if ${test} %}${item}{{ ',' if not loop.last }}{% endfor %} from {{ ${relation} }} t`;

  test('see upstream models, whatever the order of their files', async () => {
    const files = {
      'models/m.sql': loop("ref('z')", 'max({{ c.name }}) as max_{{ c.name }}'),
      'models/z.sql': "select * from {{ ref('b') }}",
      ...AB,
    };
    expect(await into(files)).toEqual(['z.id > m.max_id', 'z.z > m.max_z']);
  });

  test('see YAML, and leave a * for what it does not list', async () => {
    const edges = await into({
      'models/m.sql': loop("source('raw', 'users')", 't.{{ c.quoted }}', "c.name not in ['handle', 'ip']"),
    });
    expect(edges).toEqual(['raw.users.* > m.*', 'raw.users.id > m.id', 'raw.users.plan > m.plan']);
  });

  test('let a column that only the config marks through the unlisted ones, unless it is left out', async () => {
    const marked = async (item: string, test?: string) => {
      const files = {
        'dbt_project.yml': PROJECT,
        'lineage-guard.yml': 'pii: { columns: [raw.events.ip] }',
        'models/m.sql': loop("source('raw', 'events')", item, test),
      };
      return (await documentOf(files, { dialect: 'postgres' })).columns.filter(({ pii, table }) => pii && table === 'm')
        .length;
    };
    expect([
      await marked('{{ c.name }}'),
      await marked('lower({{ c.name }}) as low_{{ c.name }}'),
      await marked('{{ c.name }}', "c.name != 'ip'"),
    ]).toEqual([1, 1, 0]);
  });

  test("see a model's own YAML through graph and model", async () => {
    const graph = await shopGraph({
      'models/m.yml': 'models: [{ name: m, columns: [{ name: id }, { name: handle, meta: { mask: true } }] }]',
      'models/m.sql': `select 1 as one {% if execute %}{% for name, c in graph.nodes[model.unique_id].columns.items() if not c.meta.mask %}, {{ name }}{% endfor %}{% endif %} from ${USERS}`,
    });
    expect(namesOf(graph, 'm')).toEqual(['one', 'id']);
  });
});

describe('YAML', () => {
  const marks = async (columns: string, config = '') => {
    const files = {
      'dbt_project.yml': PROJECT,
      'lineage-guard.yml': config,
      'models/s.yml': `sources: [{ name: s, tables: [{ name: t, tags: [pii], columns: [${columns}] }] }]`,
    };
    return (await documentOf(files)).columns
      .filter(({ pii }) => pii)
      .map(({ name }) => name)
      .sort();
  };

  test('marks PII in each of its ways, and a tag on the table marks nothing', async () => {
    const columns = `{ name: a, tags: PII }, { name: b, config: { tags: [pii] } }, { name: c, meta: { pii: yes } }, { name: d, config: { meta: { contains_pii: true } } },
      { name: e, policy_tags: [x] }, { name: f, meta: { pii: phone } }, { name: g, meta: { pii: false } }, { name: h, policy_tags: [] }, { name: i }`;
    expect(await marks(columns)).toEqual([...'abcdef']);
  });

  test('marks PII by the keys of the config', async () => {
    expect(
      await marks(
        '{ name: a, tags: [gdpr] }, { name: b, meta: { secret: true } }, { name: c }',
        'pii: { tags: [gdpr], meta-keys: [secret] }',
      ),
    ).toEqual(['a', 'b']);
  });

  test('gives descriptions, owners, tags and exposures', async () => {
    const graph = await shopGraph({
      ...AB,
      'models/docs.md': '{% docs the_id %}\nThe key.\n{% enddocs %}',
      'models/p.yml': `
groups: [{ name: money, owner: { name: Finance } }]
models:
  - { name: a, description: First, config: { meta: { owner: growth }, tags: [daily] }, columns: [{ name: ID, description: "{{ doc('the_id') }}", meta: { unit: none } }] }
  - { name: b, group: money }
exposures:
  - { name: board, type: dashboard, owner: { email: bi@example.com }, depends_on: ["ref('a')", "source('raw', 'users')"] }`,
    });
    expect(graph.tables.get('a')?.mark).toMatchObject({ description: 'First', owner: 'growth', tags: ['daily'] });
    expect(graph.tables.get('b')?.mark?.owner).toBe('Finance');
    expect(graph.columns.get('a.id')?.marks).toMatchObject([
      { description: 'The key.', custom: { unit: 'none' }, place: { file: 'models/p.yml', line: 4 } },
    ]);
    expect(graph.exposures).toMatchObject([
      { name: 'board', owner: 'bi@example.com', tables: [{ id: 'a' }, { id: 'raw.users' }] },
    ]);
  });

  test.each([
    '7',
    '[a]',
    'models: 1\nsources: [1, { name: [], tables: x }]',
    'models: [{ name: a, columns: 3, versions: [{}], config: [] }]\nexposures: [{ depends_on: [1, "ref("] }]',
    'models: [{ name: a, config: { meta: 1, tags: { a: b }, post_hook: [[], {}] } }]',
  ])('of the wrong shape costs nothing else: %s', async (yaml) =>
    expect(await into({ ...AB, 'models/p.yml': yaml, 'models/m.sql': "select z from {{ ref('b') }}" })).toEqual([
      'b.z > m.z',
    ]),
  );
});

describe('artifacts', () => {
  const catalog = {
    nodes: {},
    sources: { 'source.shop.raw.events': { columns: { B: { name: 'B', index: 2 }, A: { name: 'A', index: 1 } } } },
  };
  const manifest = {
    metadata: { adapter_type: 'snowflake' },
    nodes: {
      'model.crm.leads': {
        name: 'leads',
        package_name: 'crm',
        schema: 'crm',
        columns: { tel: { name: 'tel', tags: ['pii'] } },
      },
    },
    macros: { 'macro.crm.first': { package_name: 'crm', macro_sql: '{% macro first(a, b) %}{{ a }}{% endmacro %}' } },
  };

  test('catalog.json lists the columns of sources', async () => {
    const graph = await shopGraph({
      'target/catalog.json': JSON.stringify(catalog),
      'models/m.sql': "select * from {{ source('raw', 'events') }}",
    });
    expect(namesOf(graph, 'm')).toEqual(['a', 'b']);
  });

  test('manifest.json brings the macros and models of packages that are not installed', async () => {
    const graph = await shopGraph({
      'target/manifest.json': JSON.stringify(manifest),
      'models/m.sql': "select {{ crm.first('tel', 'other') }} as v from {{ ref('leads') }}",
    });
    expect(edgesOf(graph)).toEqual(['leads.tel > m.v']);
    expect(graph.columns.get('leads.tel')?.marks).toMatchObject([{ pii: true }]);
    expect(issuesOf(graph)).toEqual([]);
  });

  test('one that is not JSON is reported and left out', async () => {
    expect(issuesOf(await shopGraph({ 'target/manifest.json': '{' }))).toEqual(['dbt-artifact target/manifest.json:1']);
  });
});

describe('the target', () => {
  test.each([
    [{ 'profiles.yml': 'shop: { outputs: { one: { type: bigquery } } }' }, 'bigquery'],
    [{ 'requirements.txt': 'dbt-core\ndbt-snowflake==1.9' }, 'snowflake'],
    [{ 'target/manifest.json': '{"metadata": {"adapter_type": "fabric"}, "nodes": {}}' }, 'fabric'],
    [{ 'lineage-guard.yml': 'dialect: duckdb' }, 'duckdb'],
  ])('is found in %j', async (files, type) => {
    const graph = await graphOf({
      'dbt_project.yml': PROJECT,
      'models/m.sql': 'select 1 as on_{{ target.type }}',
      ...files,
    });
    expect(namesOf(graph, 'm')).toEqual([`on_${type}`]);
    expect(graph.dialect).toBe(type === 'fabric' ? 'tsql' : type);
  });

  test('never shows the real environment, or a password', async () => {
    const graph = await shopGraph({
      'profiles.yml': 'shop: { outputs: { one: { type: postgres, password: hunter } } }',
      'models/m.sql': "select '{{ env_var('PATH') }} {{ env_var('HOME', 'unset') }} {{ target.password }}' as v",
    });
    expect(graph.statements[0]?.script.text).toBe("select 'PATH unset target_password' as v");
  });
});

test('marks, columns and issues land on the lines of the template', async () => {
  const graph = await shopGraph({
    'macros/a.sql': '{% macro tall() %}\n\n\n1\n\n{% endmacro %}\n{% macro bad() %}\n{{ gone.x }}{% endmacro %}',
    'models/m.sql':
      "{{ config(\n  tags=['a']\n) }}\nselect {{ tall() }} as one,\n  id, -- [pii: true]\n  z, {# [pii: true] #}\n  nope\nfrom {{ ref('b') }}",
    'models/n.sql': "select 1,\n{{ bad() }} from {{ ref('gone') }}",
    ...AB,
  });
  expect(['m.id', 'm.z'].map((id) => graph.columns.get(id)?.marks[0]?.place.line)).toEqual([5, 6]);
  expect(issuesOf(graph)).toEqual(
    expect.arrayContaining(['unknown-column models/m.sql:7', 'template-error models/n.sql:2']),
  );
  expect(graph.issues.find(({ code }) => code === 'template-error')?.message).toContain(
    'gone is undefined (macros/a.sql, line 8)',
  );
});
