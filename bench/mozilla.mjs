// node bench/mozilla.mjs CHECKOUT [--differences] [--from LINEAGE_JSON]
// How much of mozilla/bigquery-etl is read exactly, and whether our columns are those of the schema.yaml beside a query.
import fs from 'node:fs';
import path from 'node:path';
import { parseArgs } from 'node:util';
import { parse } from 'yaml';
import { lineageGuard, measure } from './measure.mjs';

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: { differences: { type: 'boolean' }, from: { type: 'string' } },
});
const [checkout] = positionals;
if (!checkout) throw new Error('Usage: bench/mozilla.mjs CHECKOUT [--differences] [--from LINEAGE_JSON]');
const read = (file) => fs.readFileSync(path.join(checkout, file), 'utf8');
const lineage = JSON.parse(
  values.from
    ? fs.readFileSync(values.from, 'utf8')
    : measure(lineageGuard('lineage', 'sql', '-d', 'bigquery', '-f', 'json'), { cwd: checkout }).stdout,
);

const tables = new Map(lineage.tables.map((table) => [table.id, table]));
const byFile = new Map();
for (const statement of lineage.statements)
  byFile.set(statement.file, [...(byFile.get(statement.file) ?? []), statement]);
const files = [...byFile.keys()].filter((file) => /\/(query|view)\.sql$/.test(file) && !/\{[{%#]/.test(read(file)));

const counts = {};
function count(what, detail) {
  counts[what] = (counts[what] ?? 0) + 1;
  if (detail && values.differences) console.log(`${what}: ${detail}`);
}

function compareColumns(file, table) {
  const schemaFile = path.join(path.dirname(file), 'schema.yaml');
  if (!fs.existsSync(path.join(checkout, schemaFile))) return;
  const { fields } = parse(read(schemaFile), { logLevel: 'silent', uniqueKeys: false, maxAliasCount: -1 });
  const theirs = Array.isArray(fields) ? fields.map((field) => field.name?.toLowerCase()) : [undefined];
  if (theirs.includes(undefined)) return count('schema.yaml includes other files');
  const extra = table.columns.filter((name) => name !== '*' && !theirs.includes(name));
  const missing = table.open ? [] : theirs.filter((name) => !table.columns.includes(name));
  if (extra.length + missing.length > 0)
    count('columns differ', `${file}: only ours [${extra}], only theirs [${missing}]`);
  else count(table.open ? 'columns agree, as far as a * over an unknown table shows them' : 'columns agree');
}

for (const file of files) {
  const statements = byFile.get(file);
  const status = ['unread', 'partial'].find((each) => statements.some((statement) => statement.status === each));
  count(status ?? 'exact', status && file);
  const table = tables.get(statements.findLast(({ writes }) => writes.length > 0)?.writes[0]);
  if (table) compareColumns(file, table);
}
for (const { file, line, code, severity, message } of lineage.issues) {
  if (severity === 'error' && files.includes(file)) count(`${code} error`, `${file}:${line} ${message}`);
}
console.log({ files: files.length, ...counts });
