import { expect, test } from 'vitest';
import { DEFAULT_CONFIG } from '../../../src/project/config/model.js';
import { memoryTree } from '../../../src/project/memory-tree.js';
import { relevanceIn } from '../../../src/project/relevance.js';
import { edgesOf, graphOf } from '../../support/graph.js';

const column = {
  name: 'id',
  description: 'd',
  data_type: 'int',
  quote: false,
  tags: ['t'],
  meta: { k: 'v' },
  config: { meta: {} },
};
const config = {
  enabled: true,
  schema: 's',
  alias: 'x',
  tags: ['t'],
  meta: { owner: 'o' },
  group: 'g',
  post_hook: 'select 1',
};
const DOCUMENTS = {
  'p/dbt_project.yml': {
    name: 'shop',
    profile: 'shop',
    'model-paths': ['models'],
    'target-path': 'target',
    'packages-install-path': 'deps',
    vars: { v: 1, shop: { w: 2 } },
    dispatch: [{ macro_namespace: 'dbt', search_order: ['shop'] }],
    'on-run-end': ['select 1'],
    models: { shop: { '+materialized': 'table' } },
    seeds: { '+delimiter': ',', '+column_types': { a: 'int' } },
    tests: { '+store_failures_as': 'view' },
  },
  'p/packages.yml': { packages: [{ local: '../q' }] },
  'p/profiles.yml': { shop: { target: 'a', outputs: { a: { type: 'postgres', schema: 's' } } } },
  'p/models/p.yml': {
    groups: [{ name: 'g', owner: { name: 'n' } }],
    models: [
      {
        name: 'm',
        config,
        columns: [column],
        latest_version: 1,
        versions: [{ v: 1, columns: [{ include: 'all', exclude: [] }] }],
      },
    ],
    sources: [{ name: 'raw', schema: 'r', config: { enabled: true }, tables: [{ name: 't', identifier: 'u' }] }],
    snapshots: [{ name: 'h', relation: "ref('m')", config: { unique_key: 'id', snapshot_meta_column_names: {} } }],
    exposures: [{ name: 'e', type: 'ml', url: 'u', config: { enabled: true }, owner: {}, depends_on: ["ref('m')"] }],
  },
  'p/target/catalog.json': {
    nodes: {},
    sources: { 'source.shop.raw.t': { columns: { a: { index: 1 }, id: { index: 2 } } } },
  },
};
const FILES = {
  'p/models/m.sql':
    "select {{ var('v') }} as v, '{{ graph.nodes }} {{ graph.sources }}' as g, {{ dbt_utils.star(source('raw', 't')) }} from {{ source('raw', 't') }}",
  'p/seeds/s.csv': 'a\n1\n',
  'p/tests/t.sql': 'select 1',
  'other.sql': 'create table b as select x from a',
};

/** Copies of the data, each with one value replaced. */
function spoiled(data: unknown, wrong: unknown): unknown[] {
  if (typeof data !== 'object' || data === null) return [wrong];
  const inner = Object.entries(data).flatMap(([key, value]) =>
    spoiled(value, wrong).map((other) =>
      Object.assign(Array.isArray(data) ? [...data] : { ...data }, { [key]: other }),
    ),
  );
  return [wrong, ...inner];
}

test.each([[[{ toString: 1 }]], [{ toString: [null] }], ['{{ (']])(
  'any value of a project may be %j, and the rest is still read',
  async (wrong) => {
    const texts = Object.fromEntries(Object.entries(DOCUMENTS).map(([file, data]) => [file, JSON.stringify(data)]));
    for (const [file, data] of Object.entries(DOCUMENTS)) {
      for (const variant of spoiled(data, wrong)) {
        const graph = await graphOf({ ...FILES, ...texts, [file]: JSON.stringify(variant) }, { dialect: 'postgres' });
        expect(edgesOf(graph)).toContain('a.x > b.x');
      }
    }
  },
  300_000,
);

test('a change to a macro, a var, YAML, a seed, a profile or an included template alone is relevant', async () => {
  const paths = ['p/macros/a.sql', 'p/dbt_project.yml', 'p/models/s.yaml', 'p/seeds/s.csv', 'profiles.yml', 'lib/a.j2'];
  const tree = memoryTree(Object.fromEntries([...paths, 'notes.md'].map((path) => [path, ''])));
  const matters = await relevanceIn(tree, { config: DEFAULT_CONFIG, paths: ['p/models'] });
  expect([...paths, 'notes.md'].filter(matters)).toEqual(paths);
});
