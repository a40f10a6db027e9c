import { describe, expect, it } from 'vitest';
import { reviewOf, summaryOf } from '../support/review.js';
import { DDL, flowsOf } from './support.js';

const HEAD = 'import os, pandas as pd\nfrom jinja2 import Template\ncur = connect().cursor()\n';
const review = async (base, head, both: string | Record<string, string> = DDL) =>
  summaryOf(await reviewOf({ both, base: { 'job.py': HEAD + base }, head: { 'job.py': HEAD + head } }));
const copy = (columns, table = "{os.environ['T']}") =>
  `pd.read_sql(f"select ${columns} from ${table}", con).to_sql("out", con)`;
const BLIND = 'cur.execute(os.environ["SQL"])';
const SAFE = copy('id', 'raw.users');

describe('what a script only knows at run time', () => {
  it.each([
    ['new SQL', SAFE, `${SAFE}\n${BLIND}`],
    ['more such SQL', BLIND, `${BLIND}\ncur.execute(decode(blob))`],
    ['new SQL in a task', SAFE, `${SAFE}\ndef task(day):\n  ${BLIND}`],
    ['all of an unknown table', SAFE, copy('*')],
    ['a column that is PII elsewhere', copy('id'), copy('id, email as c')],
    ['the result of unknown SQL', SAFE, 'pd.read_sql(os.environ["Q"], con).to_sql("out", con)'],
    ['a template that cannot be rendered', SAFE, `${SAFE}\ncur.execute(Template("select {% if %}").render())`],
    ['a NUL byte', SAFE, `${SAFE}\n# \0`],
  ])('fails on %s', async (_, base, head) => {
    expect(await review(base, head)).toMatchObject({
      verdict: 'fail',
      issues: expect.arrayContaining(['unscanned-change']),
    });
  });

  it.each([
    ['an edit beside old SQL', BLIND, `print(1)\n${BLIND}`],
    ['an edit beside an old copy', copy('*'), `print(1)\n${copy('*')}`],
    ['a harmless column', copy('id'), copy('id, plan')],
    ['a count', copy('id'), copy('id, count(email) as n')],
    ['a read that goes nowhere', SAFE, `${SAFE}\nprint(pd.read_sql(os.environ["Q"], con))`],
    ['a helper that nothing calls', SAFE, `${SAFE}\ndef run(sql):\n  cur.execute(tidy(sql))`],
  ])('passes %s', async (_, base, head) => {
    expect((await review(base, head)).verdict).toBe('pass');
  });

  it('passes in a project with no PII', async () => {
    expect((await review(SAFE, BLIND, {})).verdict).toBe('pass');
  });

  it("keeps one script's placeholder apart from another's", async () => {
    const table = "{os.environ['T']}";
    expect(
      await flowsOf({
        'a.py': `${HEAD}cur.execute(f"create table ${table} as select email from raw.users")`,
        'b.py': HEAD + copy(`${table}.day`),
      }),
    ).toBe('a__t.email < users.email; out.day < b__t.day; ! dynamic-table');
  });
});

describe("Jinja in a script's SQL", () => {
  it.each([
    ['{% if flag %}plan{% else %}email{% endif %} as c', '', 'out.c < users.email users.plan'],
    ['{% if flag %}plan{% else %}email{% endif %} as c', 'flag=True', 'out.c < users.plan'],
    [
      '{% for c in cs %}{{ c }}, {% endfor %}1 as n',
      'cs=["id", "email"]',
      'out.email < users.email; out.id < users.id',
    ],
    ['{% macro m(c) %}lower({{ c }}){% endmacro %}{{ m(o.c) }} as c', 'o={"c": "email"}', 'out.c < users.email'],
  ])('%s with %s', async (items, names, flows) => {
    const sql = `insert into out select ${items} from raw.users`;
    expect(await flowsOf(`${HEAD}cur.execute(Template("${sql}").render(${names}))`)).toBe(flows);
  });
});

describe('code that is not followed in full', () => {
  const names = JSON.stringify(Array.from({ length: 200 }, (_, index) => `n${index}`));

  it('does not unroll nested loops that name no new table', async () => {
    const loops = `for a in N:\n  for b in N:\n    for c in N:\n      df = pd.concat([df, pd.read_sql("select email from raw.users", con)])`;
    expect(await flowsOf(`${HEAD}N = ${names}\ndf = pd.DataFrame()\n${loops}\ndf.to_sql("out", con)`)).toBe(
      'out.email < users.email',
    );
  });

  it('still follows a small helper after a long preamble', async () => {
    const files = {
      'names.py': 'def columns():\n  return ["id"]',
      'job.py': `${HEAD}from names import columns\ndef main():\n  x = [n.upper() + "x" for n in ${names}]\n  ${copy("{', '.join(columns())}", 'raw.users')}\nmain()`,
    };
    expect(await flowsOf(files)).toBe('out.id < users.id');
  });

  it("sees through the project's own SQL formatter", async () => {
    const tidy = 'def tidy(sql):\n  return " ".join(token.value for token in lexer.scan(sql))';
    expect(await flowsOf(`${HEAD}${tidy}\ncur.execute(tidy("create table out as select email from raw.users"))`)).toBe(
      'out.email < users.email',
    );
  });

  it("follows a task that hands a constant to a library's wrapper", async () => {
    const files = {
      'queries.py': 'COPY = "create table out as select email from raw.users"',
      'job.py': `${HEAD}from queries import COPY\ndef task(day):\n  run_query(COPY)`,
    };
    expect(await flowsOf(files)).toBe('out.email < users.email');
  });

  it('still comes to data through aliases and other modules', async () => {
    const files = {
      'db.py': 'class Db:\n  def send(self, a, b):\n    self.cur.execute(f"create table {b} as select email from {a}")',
      'steps.py': 'from db import Db\ndef move(a, b):\n  Db().send(a, b)',
      'job.py': `from steps import move as go\ndef task(day):\n  x = [n.upper() + "x" for n in ${names}]\n  go("raw.users", "out")`,
    };
    expect(await flowsOf(files)).toBe('out.email < users.email');
  });
});
