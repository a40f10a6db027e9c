import { describe, expect, test } from 'vitest';
import { planOf, summariesOf, waits } from './support.js';

describe('order', () => {
  test('keeps the writers of a table in order, and leaves unrelated statements free', async () => {
    const plan = await planOf(`CREATE TABLE t (a int); CREATE TABLE u (a int); INSERT INTO t VALUES (1);
      CREATE TABLE kept AS SELECT a FROM t; DELETE FROM t`);
    expect(waits(plan, 'INSERT t', 'CREATE TABLE t')).toBe(true);
    expect(waits(plan, 'CREATE TABLE kept', 'INSERT t')).toBe(true);
    expect(waits(plan, 'DELETE t', 'CREATE TABLE kept')).toBe(true);
    expect(waits(plan, 'INSERT t', 'CREATE TABLE u')).toBe(false);
  });

  test('reading a view reads its tables', async () => {
    const plan = await planOf(`CREATE TABLE t (a int); CREATE VIEW v AS SELECT a FROM t; INSERT INTO t VALUES (1);
      CREATE TABLE kept AS SELECT a FROM v; DELETE FROM t`);
    expect(waits(plan, 'CREATE TABLE kept', 'INSERT t')).toBe(true);
    expect(waits(plan, 'DELETE t', 'CREATE TABLE kept')).toBe(true);
  });

  test.each([
    ['CREATE TABLE s.t (a int)', 'CREATE SCHEMA s', 'CREATE TABLE s.t', 'CREATE SCHEMA s'],
    ['SET search_path TO s; CREATE TABLE t (a int)', 'CREATE SCHEMA s', 'CREATE TABLE t', 'CREATE SCHEMA s'],
    ['CREATE TABLE t (a mood)', "CREATE TYPE mood AS ENUM ('x')", 'CREATE TABLE t', 'CREATE TYPE mood'],
    ["CREATE TABLE t (a int DEFAULT nextval('ids'))", 'CREATE SEQUENCE ids', 'CREATE TABLE t', 'CREATE SEQUENCE ids'],
    ['CREATE TABLE t (a citext)', 'CREATE EXTENSION citext', 'CREATE TABLE t', 'CREATE EXTENSION citext'],
    ['CREATE TABLE t (a int REFERENCES p (a))', 'CREATE TABLE p (a int)', 'CREATE TABLE t', 'CREATE TABLE p'],
    ['CREATE INDEX i ON t (a)', 'CREATE TABLE t AS SELECT 1 AS a', 'CREATE INDEX i', 'CREATE TABLE t'],
    ['GRANT SELECT ON s.t TO reader', 'CREATE TABLE s.t (a int)', 'GRANT', 'CREATE TABLE s.t'],
    [
      'CREATE TABLE t AS SELECT one() AS a',
      'CREATE FUNCTION one() RETURNS int LANGUAGE plpgsql AS $$ BEGIN RETURN 1; END $$',
      'CREATE TABLE t',
      'CREATE FUNCTION one',
    ],
    [
      'CREATE FUNCTION top() RETURNS int LANGUAGE sql AS $$ SELECT max(a) FROM t $$',
      'CREATE TABLE t (a int)',
      'CREATE FUNCTION top',
      'CREATE TABLE t',
    ],
  ])('%s waits for a later file', async (first, second, later, earlier) => {
    expect(waits(await planOf({ 'a.sql': first, 'z.sql': second }), later, earlier)).toBe(true);
  });

  test("a child's rows wait for its parent's", async () => {
    const plan = await planOf({
      'a.sql': 'INSERT INTO child VALUES (1)',
      'b.sql': 'INSERT INTO parent VALUES (1)',
      'c.sql': 'CREATE TABLE parent (a int PRIMARY KEY); CREATE TABLE child (a int REFERENCES parent (a))',
    });
    expect(waits(plan, 'INSERT child', 'INSERT parent')).toBe(true);
  });

  test('a table that a trigger fills is read after the write that fires it', async () => {
    const plan = await planOf({
      'a.sql': 'CREATE TABLE report AS SELECT a FROM log',
      'b.sql': 'INSERT INTO t VALUES (1)',
      'c.sql': `CREATE TABLE t (a int); CREATE TABLE log (a int);
        CREATE FUNCTION note() RETURNS trigger LANGUAGE plpgsql AS $$ BEGIN INSERT INTO log VALUES (1); RETURN NEW; END $$;
        CREATE TRIGGER on_t AFTER INSERT ON t FOR EACH ROW EXECUTE FUNCTION note()`,
    });
    expect(waits(plan, 'INSERT t', 'CREATE TRIGGER on_t')).toBe(true);
    expect(waits(plan, 'CREATE TABLE report', 'INSERT t')).toBe(true);
  });

  test('a procedure is sent whole, and its statements count where it is called', async () => {
    const body = 'CREATE PROCEDURE fill() LANGUAGE sql BEGIN ATOMIC INSERT INTO t VALUES (1); DELETE FROM t; END';
    const plan = await planOf({
      'a.sql': 'CREATE TABLE u AS SELECT a FROM t',
      'b.sql': `${body};`,
      'c.sql': 'CREATE TABLE t (a int)',
      'd.sql': 'CALL fill()',
    });
    expect(summariesOf(plan)).toEqual(['CREATE TABLE t', 'CREATE PROCEDURE fill', 'CALL', 'CREATE TABLE u']);
    expect(plan.steps[1]!.statements[0].sql).toBe(body);
    expect(waits(plan, 'CREATE TABLE u', 'CALL')).toBe(true);
  });

  test.each([
    'DO $$ BEGIN IF true THEN DELETE FROM t; DELETE FROM u; END IF; END $$',
    'PREPARE add (int) AS INSERT INTO t VALUES ($1)',
    'WITH gone AS (DELETE FROM t RETURNING a) INSERT INTO u SELECT a FROM gone',
    'EXPLAIN ANALYZE INSERT INTO t VALUES (1)',
    'CREATE RULE r AS ON INSERT TO t DO ALSO INSERT INTO u VALUES (1)',
  ])('sends %s once, as written', async (sql) => {
    const { steps } = await planOf(`-- prepare for this, if need be\n\\echo hello\n${sql};`);
    expect(steps.flatMap((step) => step.statements.map((each) => each.sql))).toEqual([sql]);
  });

  test('a statement of unknown effect keeps its place in its file', async () => {
    const plan = await planOf("CREATE TABLE t (a int); SELECT partition_it('t'); CREATE TABLE u (a int)");
    expect(waits(plan, 'SELECT', 'CREATE TABLE t')).toBe(true);
    expect(waits(plan, 'CREATE TABLE u', 'SELECT')).toBe(true);
  });

  test('migrations run one after another', async () => {
    const plan = await planOf({
      'migrations/V10__b.sql': 'CREATE TABLE b (a int)',
      'migrations/V2__a.sql': 'CREATE TABLE a (a int)',
    });
    expect(waits(plan, 'CREATE TABLE b', 'CREATE TABLE a')).toBe(true);
  });

  test('a file of more than nine statements keeps its order', async () => {
    const inserts = Array.from({ length: 120 }, (_, n) => `INSERT INTO t VALUES (${n})`);
    const { steps } = await planOf(inserts.join(';'));
    expect(steps.map((step) => step.statements[0].sql)).toEqual(inserts);
  });
});

describe('a part of the pipeline', () => {
  const FILES = {
    'base.sql':
      'DROP SCHEMA IF EXISTS s CASCADE; CREATE SCHEMA s; CREATE TABLE s.a (x int); CREATE TABLE s.other (x int)',
    'b.sql':
      'CREATE TEMP TABLE work AS SELECT x FROM s.a; DROP TABLE IF EXISTS s.b; CREATE TABLE s.b AS SELECT x FROM work',
    'index.sql': 'CREATE INDEX of_b ON s.b (x); CREATE INDEX of_other ON s.other (x)',
    'v.sql': 'CREATE VIEW s.v AS SELECT x FROM s.b',
  };

  test('a target takes what it needs, and never drops a schema that holds more', async () => {
    const plan = await planOf(FILES, { targets: ['s.b'] });
    expect(summariesOf(plan)).toEqual([
      'CREATE SCHEMA s',
      'CREATE TABLE s.a',
      'CREATE TABLE work',
      'DROP TABLE s.b',
      'CREATE TABLE s.b',
      'CREATE INDEX of_b',
    ]);
    expect(plan.steps[0]!.statements[0].sql).toBe('CREATE SCHEMA IF NOT EXISTS s');
  });

  test('building again takes temporary tables, but no lasting source', async () => {
    const summaries = summariesOf(await planOf(FILES, { only: ['s.b'] }));
    expect(summaries).toContain('CREATE TABLE work');
    expect(summaries).not.toContain('CREATE TABLE s.a');
    expect(summaries).not.toContain('CREATE VIEW s.v');
  });

  test('replacing a table takes the views on it, dropping them first', async () => {
    const plan = await planOf(FILES, { only: ['s.b'], replace: true });
    expect(waits(plan, 'DROP TABLE s.b', 'DROP VIEW s.v')).toBe(true);
    expect(waits(plan, 'CREATE VIEW s.v', 'CREATE TABLE s.b')).toBe(true);
  });

  test('replace spares a table that is created only if it is missing', async () => {
    const plan = await planOf('CREATE TABLE IF NOT EXISTS log (a int); INSERT INTO log VALUES (1)', { replace: true });
    expect(summariesOf(plan)).toEqual(['CREATE TABLE log', 'INSERT log']);
  });

  test('replace keeps a table whose rows come from elsewhere', async () => {
    const { steps } = await planOf('CREATE TABLE raw (a int); CREATE INDEX i ON raw (a)', { replace: true });
    expect(steps.map((step) => step.statements[0].sql)).toEqual([
      'CREATE TABLE IF NOT EXISTS raw (a int)',
      'CREATE INDEX IF NOT EXISTS i ON raw (a)',
    ]);
  });

  test.each([
    'ALTER TABLE t RENAME TO old; CREATE TABLE t (a int); INSERT INTO t SELECT a FROM old',
    'CREATE TEMP TABLE old AS SELECT a FROM t; DROP TABLE t; CREATE TABLE t AS SELECT a FROM old',
  ])('replace does not drop rows that are still needed: %s', async (sql) => {
    const { steps } = await planOf(sql, { replace: true });
    expect(steps.filter((step) => step.statements[0].id.endsWith(':drop'))).toEqual([]);
  });
});

describe('refusals', () => {
  const UNREAD = { 'a.sql': 'CREATE TABLE a (x int)', 'b.sql': "\nFROB a WITH PASSWORD 'hunter2'" };

  test('names an unread statement, without its strings', async () => {
    await expect(planOf(UNREAD)).rejects.toThrow(/order is in doubt.*\nb\.sql:2: FROB a WITH PASSWORD '…$/);
    await expect(planOf(UNREAD, { targets: ['a'] })).rejects.toThrow('b.sql:2');
    expect((await planOf(UNREAD, { allowUnread: true })).notes).toEqual([expect.stringContaining('b.sql:2')]);
  });

  test('SQL that is built at run time counts only once it is called', async () => {
    const routine = "CREATE PROCEDURE p(t text) LANGUAGE plpgsql AS $$ BEGIN EXECUTE 'DELETE FROM ' || t; END $$";
    expect((await planOf(`CREATE TABLE a (x int); ${routine}`)).steps).toHaveLength(2);
    await expect(planOf(`CREATE TABLE a (x int); ${routine}; CALL p('a')`)).rejects.toThrow('in doubt');
  });

  test.each([
    ["\\copy t from 'rows.csv' csv", 'uses \\copy'],
    ['COPY t FROM stdin;\n1\n\\.\n', 'FROM STDIN'],
    ['\\if :wipe\nDELETE FROM t;\n\\endif', 'uses \\if'],
    ['\\c other\nDELETE FROM t;', 'uses \\c'],
    ['BEGIN; DELETE FROM t;', 'never commits'],
    ['DELETE FROM {{ env }}.t', 'env has no value'],
    ['{% if wipe %} DELETE FROM t {% else %} DELETE FROM u {% endif %}', 'wipe has no value'],
  ])('does not send %j', async (sql, reason) => {
    await expect(planOf(sql)).rejects.toThrow(reason);
  });

  test('does not send what stands under a bare IF', async () => {
    await expect(planOf('IF x THEN DELETE FROM d.t WHERE true; END IF;', { dialect: 'bigquery' })).rejects.toThrow(
      'condition',
    );
  });

  const python = "import pandas as pd\npd.read_sql('select x from a', con).to_sql('b', con)\n";

  test('leaves Python out and says so, unless SQL stands on both sides of it', async () => {
    const files = { 'a.sql': 'CREATE TABLE a (x int)', 'b.py': python };
    const plan = await planOf(files);
    expect(summariesOf(plan)).toEqual(['CREATE TABLE a']);
    expect(plan.notes).toEqual(['Left out, since only Python can run them: b.py.']);
    await expect(planOf({ ...files, 'c.sql': 'CREATE TABLE c AS SELECT x FROM b' })).rejects.toThrow(
      'b.py:2: it must build b before c.sql:1',
    );
  });

  test('leaves a dbt project to dbt', async () => {
    const project = { 'dbt_project.yml': 'name: p\non-run-end: ["vacuum"]', 'models/a.sql': 'select 1 as x' };
    await expect(planOf(project)).rejects.toThrow(/no plain SQL.*\n.*only dbt/);
  });
});
