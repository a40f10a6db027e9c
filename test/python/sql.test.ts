import { describe, expect, it } from 'vitest';
import { graphOf } from '../support/graph.js';
import { flowsOf } from './support.js';

const EMAIL = 'out.email < users.email';
const ALL = `${EMAIL}; out.id < users.id; out.plan < users.plan`;
const HEAD = 'import pandas as pd, textwrap, os\nfrom sqlalchemy import text\n';
const COPY = 'create table out as select email from raw.users';

describe('finding SQL', () => {
  it.each([
    ['q = "select email " + "from raw." "users"', EMAIL],
    ['t = "users"\nq = f"select email from raw.{t}"', EMAIL],
    ['q = "select {0} from {s}.users".format("email", s="raw")', EMAIL],
    ['q = text(textwrap.dedent("select %s from %s" % ("email", "raw.users")))', EMAIL],
    ['c = ["id"]\nc.append("email")\nc.remove("id")\nq = f"select {\', \'.join(c)} from raw.users"', EMAIL],
    ['q = "select id"\nif flag():\n  q += ", email"\nq += " from raw.users"', `${EMAIL}; out.id < users.id`],
    [
      'class Q:\n  t = "raw.users"\n  def sql(self, c="email"):\n    return f"select {c} from {self.t}"\nq = Q().sql()',
      EMAIL,
    ],
    [
      "q = f\"select email from {os.environ['S']}.users where id in ({ids()}) and plan = '{p}' {more} limit {n}\"",
      EMAIL,
    ],
    ['q = "select email from raw.users where id = %(id)s and plan in %s"', EMAIL],
    ['q = f"select {pick()} from raw.users"', ALL],
    ['q = f"select email from {table()}"', 'out.email < job__value.email; ! dynamic-table'],
    ['q = build()', 'out.* < job__q.*; ! dynamic-table'],
  ])('%s', async (code, flows) => {
    expect(await flowsOf(`${HEAD}${code}\npd.read_sql(q, con).to_sql("out", con)`)).toBe(flows);
  });

  it.each([
    [`with connect() as c, c.cursor() as cur:\n  cur.execute("${COPY}")`, EMAIL],
    [
      `def task(cur):\n  for q in ["${COPY}"]:\n    cur.execute(q)\ndef undo(cur):\n  cur.execute("drop table out")`,
      EMAIL,
    ],
    [
      `from airflow.x import PostgresOperator\nPostgresOperator(sql="${COPY.replace('email', '{{ params.c }}')} where plan = '{{ ds }}'", params={"c": "email"})`,
      EMAIL,
    ],
    [
      'from google.cloud import bigquery\nc = bigquery.Client()\nc.query("select email from `raw.users`", job_config=bigquery.QueryJobConfig(destination="out"))',
      EMAIL,
    ],
    [
      'import duckdb, pandas\nd = pandas.read_sql("select email from raw.users", c)\nduckdb.sql("create table out as select * from d")',
      EMAIL,
    ],
    [
      'cur.execute("select id, email from raw.users")\nfor i, e in cur.fetchall():\n  cur.execute("insert into out (c) values (%s)", (e,))',
      'out.c < users.email',
    ],
    [
      'rows = c.execute("select id, email from raw.users").fetchall()\nc.executemany("insert into out (a, b) values (?, ?)", rows)',
      'out.a < users.id; out.b < users.email',
    ],
    [
      'import csv\ncur.execute("select email from raw.users")\ncsv.writer(open("u.csv", "w")).writerows(cur.fetchall())',
      'u.csv.email < users.email',
    ],
    [`import pandas\ndf = warehouse.load("select email from raw.users")\ndf.to_sql("out", c)`, EMAIL],
    [`cur.execute(tidy("${COPY}"))`, EMAIL],
    [`m = 0.\nwith (a / "b").open() as f:\n  cur.execute("${COPY}")`, EMAIL],
    ['def run(cur, sql):\n  cur.execute(sql)', ''],
    [`import pandas\nprint("${COPY}")`, ''],
  ])('%s', async (code, flows) => {
    expect(await flowsOf(code)).toBe(flows);
  });

  it('follows imports, and counts a shared function once', async () => {
    const files = {
      'lib/q.py': 'Q = "select email from raw.users"',
      'lib/io.py': 'import pandas as pd\nfrom .q import Q\ndef copy(t):\n  pd.read_sql(Q, c).to_sql(t, c)',
      'main.py': 'from lib.io import copy\ncopy("out")',
    };
    expect(await flowsOf(files)).toBe(EMAIL);
  });

  it('claims a query file whose result it writes, and no other', async () => {
    const files = {
      'jobs/sql/a.sql': 'select email from raw.users',
      'jobs/sql/b.sql': 'create table b as select id from raw.users',
      'jobs/job.py': `${HEAD}from pathlib import Path\nd = Path(__file__).parent / "sql"\npd.read_sql((d / "a.sql").read_text(), c).to_sql("out", c)\ncur.execute(open(d / "b.sql").read())`,
    };
    expect(await flowsOf(files)).toBe(`b.id < users.id; ${EMAIL}`);
  });

  it('reads notebooks, and places statements on the lines of the file', async () => {
    const cells = [
      ['!pip install x\n', 'import pandas'],
      ['%%sql\n', COPY],
    ].map((source) => ({ cell_type: 'code', source }));
    const text = JSON.stringify({ cells }, undefined, 1);
    const { statements } = await graphOf({ 'n.ipynb': text });
    expect(statements.map(({ line }) => text.split('\n')[line - 1])).toEqual([expect.stringContaining(COPY)]);
  });

  it.each([
    ['s = "x"\n' + 's = s + s\n'.repeat(60)],
    ['a = [[1]] * 900\nfor i in a:\n  for j in a:\n    for k in a:\n      pass'],
    [`x = ${'('.repeat(2000)}1${')'.repeat(2000)}`],
  ])('fails closed on a script that cannot be followed (%#)', async (code) => {
    const graph = await graphOf({ 'job.py': `import pandas\n${code}` });
    expect([...graph.opaqueFiles]).toEqual(['job.py']);
  });

  it('says nothing of Python with no data access', async () => {
    const graph = await graphOf({ 'app.py': 'def broken(:\n' });
    expect([graph.statements, graph.issues]).toEqual([[], []]);
  });
});
