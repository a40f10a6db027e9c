import { describe, expect, it } from 'vitest';
import { buildProject } from '../../src/api/analyse.js';
import { loadSqlReader } from '../../src/host/sql-parsers.js';
import { findConfig } from '../../src/project/config/find.js';
import { loadProject } from '../../src/project/load.js';
import { memoryTree } from '../../src/project/memory-tree.js';
import { ProjectMemory } from '../../src/project/memory.js';
import { edgesOf } from '../support/graph.js';
import { DDL } from './support.js';

/** Loads and builds one tree, and notes the paths that it fetches and what each script produces. */
async function side(files, memory, options = {}) {
  const tree = memoryTree({ 'ddl.sql': DDL, ...files });
  const fetched = [];
  const watched = {
    list: async () => (await tree.list()).map((entry) => ({ ...entry, contentId: files[entry.path] ?? 'ddl' })),
    read: (paths) => (fetched.push(...paths), tree.read(paths)),
  };
  const { config } = await findConfig(tree, {});
  const project = await loadProject(watched, { config, memory, dialect: 'postgres', ...options });
  const produced = new Map();
  const units = project.units.map((unit) => ({
    ...unit,
    produce: (catalog) => produced.set(unit.file, unit.produce(catalog)).get(unit.file),
  }));
  const graph = buildProject({ ...project, units }, config, { reader: await loadSqlReader() });
  return { fetched, produced, edges: edgesOf(graph) };
}

const job = (query, start = '') => `import os, pandas as pd\n${start}\npd.read_sql(${query}, con).to_sql("out", con)`;
const IMPORTS = { 'app/job.py': job('f"select {COLUMN} from raw.users"', 'from names import COLUMN') };
const READS = { 'app/job.py': job('open("q.sql").read()') };
const FROM_VARIABLE = { 'job.py': job(`f"select {os.environ['COLUMN']} from raw.users"`) };
const HELPER = { 'helper.py': 'def copy():\n  con.execute("create table out as select email from raw.users")' };
const CALLER = 'from helper import copy\ncopy()';
const [PLAN, EMAIL] = ['select plan from raw.users', 'select email from raw.users'];

describe('two trees with one memory', () => {
  it('fetch and follow once what is the same in both', async () => {
    const memory = new ProjectMemory();
    const files = { ...IMPORTS, 'names.py': 'COLUMN = "plan"' };
    const base = await side({ ...files, 'other.py': job('"select 1 as a"') }, memory);
    const head = await side({ ...files, 'other.py': job('"select 2 as a"') }, memory);
    expect(head.fetched).toEqual(['other.py']);
    expect(head.produced.get('app/job.py').scripts[0]).toBe(base.produced.get('app/job.py').scripts[0]);
    expect(head.produced.get('other.py').scripts[0]).not.toBe(base.produced.get('other.py').scripts[0]);
  });

  it.each([
    ['an imported constant', IMPORTS, { 'names.py': 'COLUMN = "plan"' }, { 'names.py': 'COLUMN = "email"' }],
    ['a nearer module', { ...IMPORTS, 'names.py': 'COLUMN = "plan"' }, {}, { 'app/names.py': 'COLUMN = "email"' }],
    ['a SQL file', READS, { 'q.sql': PLAN }, { 'q.sql': EMAIL }],
    ['a new SQL file', READS, {}, { 'q.sql': EMAIL }],
    ['a nearer SQL file', { ...READS, 'q.sql': PLAN }, {}, { 'app/q.sql': EMAIL }],
    ['the end of a caller', HELPER, { 'a.py': CALLER }, {}],
    ['the end of the first caller', { ...HELPER, 'b.py': CALLER }, { 'a.py': CALLER }, {}],
    ['a variable', FROM_VARIABLE, {}, {}, { variables: { COLUMN: 'plan' } }, { variables: { COLUMN: 'email' } }],
    ['the dialect', { 'job.py': job(`'select "email" from raw.users'`) }, {}, {}, { dialect: 'mysql' }, {}],
  ])('never hide %s', async (_, both, before, after, was = {}, is = {}) => {
    const memory = new ProjectMemory();
    await side({ ...both, ...before }, memory, was);
    const { edges } = await side({ ...both, ...after }, memory, is);
    expect(edges).toContain('raw.users.email > out.email');
    expect(edges).toEqual((await side({ ...both, ...after }, undefined, is)).edges);
  });
});
