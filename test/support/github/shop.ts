/** A small project, and the changes that tests of the Action and the App propose to it. */
export const SHOP = {
  'sql/users.sql': 'CREATE TABLE raw.users (\n  id INT,\n  email TEXT, -- [pii: true]\n  spend INT\n);\n',
  'sql/totals.sql': 'CREATE TABLE mart.totals AS\nSELECT\n  id,\n  spend * 2 AS total\nFROM raw.users;\n',
  'sql/report.sql': 'CREATE VIEW mart.report AS\nSELECT\n  total AS amount -- [owner: finance]\nFROM mart.totals;\n',
};

export const totals = (...items: string[]) => ({
  'sql/totals.sql': `CREATE TABLE mart.totals AS\nSELECT\n  ${items.join(',\n  ')}\nFROM raw.users;\n`,
});

export const LEAK = totals('id', 'email', 'spend * 2 AS total');
export const CHANGE = totals('id', 'spend * 3 AS total');
export const BREAK = totals('id');
export const UNDO = totals('id', 'spend * 2 AS total');

export const leakTo = (table: string, columns = 1) => ({
  [`sql/${table}.sql`]: `CREATE TABLE mart.${table} AS SELECT\n${Array.from({ length: columns }, (_, index) => `  email AS copy_${index}`).join(',\n')}\nFROM raw.users;\n`,
});
