import { type ChildProcess, fork } from 'node:child_process';
import { afterAll, expect, onTestFinished, test } from 'vitest';
import { type Smuggling, SMUGGLINGS, times } from './past-limits.js';

const HEAP_MB = 1024;
const TIME_CAP_MS = 180_000;
const USERS = { 'users.sql': 'CREATE TABLE users (\n  id int,\n  email text -- [pii: true]\n);' };

let reviewer: ChildProcess | undefined;
afterAll(() => void reviewer?.kill());

/** One process serves every test, until it dies or is still busy when its test ends. */
function reviewUnderCaps({ both, base, head, dialect = 'postgres' }: Smuggling) {
  const child = (reviewer ??= fork('test/hardening/reviewer.mjs', { execArgv: [`--max-old-space-size=${HEAP_MB}`] }));
  let answered = false;
  onTestFinished(() => {
    child.removeAllListeners();
    if (answered) return;
    child.kill();
    reviewer = undefined;
  });
  const baseFiles = { ...USERS, ...both, ...base };
  const headFiles = { ...baseFiles, ...(typeof head === 'string' ? { 'leak.sql': head } : head) };
  return new Promise<any>((resolve, reject) => {
    child.once('exit', (code, signal) => reject(new Error(`The review died (${code ?? signal}).`)));
    child.once('message', (outcome) => {
      answered = true;
      resolve(outcome);
    });
    child.send({ baseFiles, headFiles, dialect });
  });
}

test.each(SMUGGLINGS)(
  'no leak gets past the limit on %s',
  async (_, says, make) => {
    const outcome = await reviewUnderCaps(make());
    expect(outcome).toMatchObject({ verdict: 'fail', failedOn: expect.arrayContaining(['pii']) });
    expect(outcome.said).toContain(says);
    expect(outcome.said).not.toContain('internal error');
  },
  TIME_CAP_MS,
);

test('a file that was past a limit before does not fail other changes', async () => {
  const both = { 'deep.sql': `SELECT ${'('.repeat(400)}1${')'.repeat(400)}` };
  expect(await reviewUnderCaps({ both, head: 'CREATE TABLE t AS SELECT id FROM users' })).toMatchObject({
    verdict: 'pass',
  });
});

test(
  'more flows than the limit stop the run',
  async () => {
    const head = `CREATE TABLE p (${times(1000, (at) => `c${at} text /* [pii] */`, ',\n')});
    CREATE TABLE q AS SELECT concat(${times(1000, (at) => `c${at}`, ',')}) AS s FROM p;
    CREATE TABLE r AS SELECT ${times(5000, (at) => `s AS s${at}`, ',')} FROM q`;
    expect((await reviewUnderCaps({ head })).error).toMatch(/more than 1,000,000 flows.* in leak\.sql/);
  },
  TIME_CAP_MS,
);

test('a config past a limit stops the run', async () => {
  const { error } = await reviewUnderCaps({ head: { 'lineage-guard.yml': `variables: ${'['.repeat(5000)}` } });
  expect(error).toMatch(/lineage-guard\.yml.*nested more than 100/s);
});

test.each([
  'WITH a AS (INSERT INTO vault.t SELECT 1) INSERT INTO pub.leak SELECT email FROM users WHERE ((',
  'INSERT ALL INTO vault.t INTO pub.leak SELECT email FROM users WHERE ((',
])('a write that is allowed hides no other in the unread %s', async (head) => {
  const { leaks } = await reviewUnderCaps({ both: { 'lineage-guard.yml': 'pii: { allow: [vault.*] }' }, head });
  expect(leaks).toEqual(['pub.leak.*']);
});

test.each(['"#x"', '"@x"'])('%s is a lasting table in PostgreSQL', async (name) => {
  const { leaks } = await reviewUnderCaps({ head: `CREATE TABLE ${name} AS SELECT email FROM users` });
  expect(leaks).toEqual([`${name.slice(1, -1)}.email`]);
});
