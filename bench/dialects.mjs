// The share of sqlfluff's fixtures that is read, by dialect: `node bench/dialects.mjs SQLFLUFF_CHECKOUT [--refusals] [DIALECT…]`.
import fs from 'node:fs';
import path from 'node:path';
import { init, parse } from '@guanmingchiu/sqlparser-ts';
import { DIALECTS, lineFinder, reader } from './reader-build.mjs';

const FOLDERS = { generic: 'ansi', spark: 'sparksql' };
// sqlfluff's own parse of a fixture stands beside it, and tells which ones hold a query or a change of rows.
const DML =
  /^[ -]{2,4}(?: {2})?(?:- )?statement:\n[ -]+(?:(?:select|insert|update|delete|merge|with_compound)_statement|set_expression):/m;

const [checkout, ...rest] = process.argv.slice(2);
if (!checkout) throw new Error('Usage: bench/dialects.mjs SQLFLUFF_CHECKOUT [--refusals] [DIALECT…]');
const wanted = rest.filter((argument) => !argument.startsWith('--'));

await init();
const OWN_DIALECTS = { postgres: 'postgresql', tsql: 'mssql', mariadb: 'mysql', spark: 'databricks' };
const WITHOUT_OWN = ['trino', 'athena', 'teradata', 'db2', 'flink'];

/** Whether sqlparser-rs takes the text as written, in its nearest dialect or its generic one. */
function parsesAsWritten(text, { name }) {
  return [...(WITHOUT_OWN.includes(name) ? [] : [OWN_DIALECTS[name] ?? name]), 'generic'].some((dialect) => {
    try {
      return Boolean(parse(text, dialect));
    } catch {
      return false;
    }
  });
}

const isRead = ({ tree }) => tree.kind !== 'unread';
const share = (items, test) => {
  const count = items.filter(test).length;
  return `${count} of ${items.length} (${((100 * count) / items.length).toFixed(1)}%)`;
};

function row(name, fixtures) {
  const dml = fixtures.filter((fixture) => fixture.isDml);
  const whole = ({ statements }) => statements.every(isRead);
  const statements = dml.flatMap((fixture) => fixture.statements);
  console.log(
    `| ${name} | ${share(dml, whole)} | ${share(statements, isRead)} | ${share(fixtures, whole)} | ${share(dml, ({ asWritten }) => asWritten)} |`,
  );
}

function readFixture(file, dialect) {
  const text = fs.readFileSync(file, 'utf8');
  const { statements } = reader.read(text, dialect);
  const expected = file.replace(/sql$/, 'yml');
  const isDml = fs.existsSync(expected) && DML.test(fs.readFileSync(expected, 'utf8'));
  for (const { tree, span } of rest.includes('--refusals') ? statements.filter((each) => !isRead(each)) : []) {
    const at = tree.start ?? span.start;
    const around = `${text.slice(Math.max(span.start, at - 50), at)}»${text.slice(at, Math.min(span.end, at + 50))}`;
    const place = `${dialect.name}/${path.basename(file)}:${lineFinder(text)(at)}`;
    console.error(`${isDml ? 'dml' : 'other'} ${place} ${tree.reason}: ${around.replace(/\s+/g, ' ')}`);
  }
  return { statements, isDml, asWritten: isDml && parsesAsWritten(text, dialect) };
}

console.log(
  '| Dialect | DML fixtures read whole | Their statements | All fixtures read whole | DML fixtures, sqlparser-rs alone |\n| --- | --- | --- | --- | --- |',
);
const all = [];
for (const dialect of Object.values(DIALECTS).filter(({ name }) => wanted.length === 0 || wanted.includes(name))) {
  const folder = path.join(checkout, 'test/fixtures/dialects', FOLDERS[dialect.name] ?? dialect.name);
  const files = fs.readdirSync(folder).filter((file) => file.endsWith('.sql'));
  const fixtures = files.map((file) => readFixture(path.join(folder, file), dialect));
  row(dialect.name, fixtures);
  all.push(...fixtures);
}
row('**All**', all);
