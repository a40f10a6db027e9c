import { describe, expect, it } from 'vitest';
import { describeScriptsIn } from '../../src/api/scripts.js';
import { memoryTree } from '../../src/project/memory-tree.js';
import { noiseOf, reviewOf, summaryOf } from '../support/review.js';
import { DDL } from './support.js';

const job = (code: string) => ({
  'job.py': `import pandas as pd, hashlib\n${code}\ndf.to_sql("out", con, schema="pub")\n`,
});
const BASE = 'df = pd.read_sql("select id, plan from raw.users", con)';
const USERS = 'df = pd.read_sql("select id, plan, email from raw.users", con)\n';
const review = (head: string, config?: string) => reviewOf({ both: DDL, base: job(BASE), head: job(head), config });

describe('a pull request that changes a script', () => {
  it.each([
    'T = "raw.users"\ndef load():\n  return pd.read_sql(f"SELECT u.id, u.plan FROM {T} u", con)\ndf = load()',
    `${USERS}df = df.drop(columns=["email"])`,
    'df = pd.read_sql_table("users", con, schema="raw")[["id", "plan"]].copy()',
    'df = pd.read_sql("select id as k, plan from raw.users", con).rename(columns={"k": "id"})',
  ])('is silent on a refactor: %s', async (head) => {
    expect(noiseOf(await review(head))).toEqual({});
  });

  it('fails on a leak, at the line that names the column', async () => {
    const { verdict, pii } = await review(`${USERS}df = df.rename(columns={"email": "contact"})`);
    expect(verdict).toBe('fail');
    expect(pii.flows).toMatchObject([
      { source: 'raw.users.email', column: 'pub.out.contact', form: 'raw', file: 'job.py' },
    ]);
  });

  it('knows a hash', async () => {
    const { pii } = await review(
      `${USERS}df["email"] = df.email.apply(lambda e: hashlib.sha256(e.encode()).hexdigest())`,
    );
    expect(pii.flows).toMatchObject([{ column: 'pub.out.email', form: 'hashed' }]);
  });

  it.each([
    ['df = df.groupby("plan")["email"].nunique().reset_index()'],
    ['df["email"] = df["email"].notna()'],
    ['def tokenize(e):\n  return e[::-1]\ndf["email"] = df.email.map(tokenize)'],
  ])('lets counts, null tests and masks pass: %s', async (step) => {
    expect(summaryOf(await review(USERS + step, 'pii: { masks: [tokenize] }'))).toMatchObject({
      verdict: 'pass',
      leaks: [],
    });
  });

  it('takes a mark from a Python comment', async () => {
    const head = `${USERS}df["c"] = df.pop("email")  # [pii: true]`;
    expect(summaryOf(await review(head))).toMatchObject({ verdict: 'pass', declared: ['pub.out.c'], issues: [] });
  });

  it('shows a new filter as a change of rows only', async () => {
    expect(noiseOf(await review(`${BASE}\ndf = df[df.plan == "pro"]`))).toEqual({ rows: ['pub.out'] });
  });
});

it('describes a script', async () => {
  const files = job(`import requests\ndef f(x):\n  spare = 1\n  return requests.get(x)\n${BASE}`);
  expect(await describeScriptsIn(memoryTree(files))).toEqual([
    {
      file: 'job.py',
      reads: [{ table: 'raw.users', columns: ['id', 'plan'], line: 7 }],
      writes: [{ table: 'pub.out', columns: ['id', 'plan'], line: 7 }],
      externalCalls: [
        { name: 'requests.get', line: 5, column: 10 },
        { name: 'pandas.read_sql', line: 6, column: 6 },
      ],
      unusedImports: [{ name: 'hashlib', line: 1, column: 22 }],
      unusedVariables: [{ name: 'spare', line: 4, column: 3 }],
    },
  ]);
});
