import { parse } from 'csv-parse/sync';
import { expect, test } from 'vitest';
import { auditPii } from '../../src/report/commands/pii-audit.js';
import { piiCsv, piiMarkdown, piiText } from '../../src/report/commands/pii-print.js';
import { documentOf } from '../support/graph.js';
import { cli, EXAMPLE } from './run.js';

const auditOf = async (sql: string) => auditPii(await documentOf(sql, { dialect: 'postgres' }));

test('each PII column with its source, path and owner', async () => {
  const rows = parse((await cli(['pii', '-f', 'csv'], { cwd: `${EXAMPLE}/head` })).stdout, { columns: true });
  expect(rows).toHaveLength(4);
  expect(rows[2]).toMatchObject({
    column: 'marts.customer_value.contact',
    source: 'raw.customers.email',
    path: 'raw.customers.email > staging.customers.email > marts.customer_value.contact',
    owner: 'growth',
    file: 'sql/marts/customer_value.sql',
    line: '10',
  });
});

test('a temporary table is only a step, and only the source is suspected', async () => {
  const audit = await auditOf(`CREATE TABLE u (
      name text, -- [pii]
      phone text
    );
    CREATE TEMP TABLE t AS SELECT * FROM u;
    CREATE TABLE v AS SELECT md5(name) AS key, phone FROM t;`);
  expect(audit.columns.map(({ column, form, path }) => [column, form, path.length])).toEqual([
    ['u.name', 'raw', 1],
    ['v.key', 'hashed', 3],
  ]);
  expect(audit.suspected.map(({ column }) => column)).toEqual(['u.phone']);
});

test('an empty audit says how to mark, and what it could not read', async () => {
  const text = piiText(await auditOf('INSERT INTO a SELECT FROM WHERE ('), false);
  expect(text).toMatch(/No column is marked.*\[pii: true\].*1 statement or file could not be read/s);
});

test('hostile names stay text', async () => {
  const audit = await auditOf('CREATE TABLE "=cmd|x" (\n"\x1b[2J<b>" text -- [pii, owner: @everyone]\n)');
  expect(piiText(audit, false)).not.toContain('\x1b');
  expect(
    parse(piiCsv(audit))
      .flat()
      .filter((cell) => /^[=@]/.test(cell)),
  ).toEqual([]);
  expect(piiMarkdown(audit).replace(/`[^`]*`/g, '')).not.toMatch(/<b>|@everyone/);
});
