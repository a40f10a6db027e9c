import { expect, test } from 'vitest';
import { projectOf } from './trees.js';

async function catalogOf(file: string, text: string | Uint8Array) {
  const { catalog, issues } = await projectOf({
    'lineage-guard.yml': `dialect: postgres\ncatalog: [${file}]`,
    [file]: text,
  });
  const tables = catalog.map(({ name, columns }) => `${name.join('.')}(${columns!.map((column) => column.name)})`);
  return { tables, issues, catalog };
}

const DUMP =
  'table_schema,table_name,column_name,ordinal_position,data_type\nraw,users,email,2,text\nraw,users,id,1,int\n';

test.each([
  ['c.csv', DUMP],
  ['c.CSV', DUMP.toUpperCase()],
  ['c.csv', `sep=;\n${DUMP.replaceAll(',', ';')}\n;;;;\n`],
  ['c.csv', `Export of today\n\n${DUMP.replace(/\w+/g, '"$&"')}`],
  ['c.tsv', Buffer.from(`\ufeff${DUMP.replaceAll(',', '\t').replaceAll('\n', '\r\n')}`, 'utf16le')],
  ['c.csv', 'OWNER,TABLE_NAME,COLUMN_NAME\nRAW,USERS,ID\nRAW,USERS,EMAIL'],
  ['c.yml', 'raw.users: [id, email]'],
  ['c.yml', 'raw:\n  users: { id: int, email: text }'],
  ['c.json', '{"raw.users": {"columns": [{"name": "id"}, {"name": "email"}]}}'],
  ['raw/users/schema.json', '[{"name": "id", "type": "INT64"}, {"name": "email"}]'],
])('%s %#', async (file, text) => {
  expect(await catalogOf(file, text)).toMatchObject({ tables: ['raw.users(id,email)'], issues: [] });
});

test('a column keeps its type and line', async () => {
  const [table] = (await catalogOf('c.csv', DUMP)).catalog;
  expect(table!.columns![0]).toEqual({ name: 'id', type: 'int', place: { file: 'c.csv', line: 3 } });
});

test.each([
  ['c.csv', 'a,b\n1,2', 1, 'No header'],
  ['c.csv', `${DUMP}"open`, 4, 'Not valid CSV'],
  ['c.yml', 'ok: [a]\nbad: 3', 2, '"bad" is no table'],
  ['c.yml', 'a: [', 1, 'Flow sequence'],
  ['c.txt', '', 1, 'names no CSV, YAML or JSON file'],
])('a fault in %s %j', async (file, text, line, message) => {
  const { issues } = await catalogOf(file, text);
  expect(issues).toMatchObject([{ code: 'bad-catalog', file, line, message: expect.stringContaining(message) }]);
});
