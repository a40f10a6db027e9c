import { AWKWARD_NAMES } from './awkward-names.js';
import { documentOf } from './graph.js';

export const SHOP = {
  'raw.sql': `CREATE TABLE raw.users (
  id int,
  email varchar(80), -- Where we write to [pii: true, owner: crm, tags: contact, retention: 30d]
  country text
);
CREATE TABLE raw.orders (user_id int, amount numeric, paid boolean);
COMMENT ON TABLE raw.orders IS 'One row an order [owner: shop]';`,
  'staging.sql': `CREATE TEMP TABLE picked AS SELECT id, email, md5(email) AS token FROM raw.users WHERE country = 'NL';
CREATE TABLE stg.users AS SELECT id, email, token FROM picked;`,
  'mart.sql': `CREATE VIEW mart.spend AS
SELECT
  u.email,
  sum(o.amount) AS total,
  count(*) AS orders
FROM stg.users u JOIN raw.orders o ON o.user_id = u.id
WHERE o.paid
GROUP BY u.email;`,
};

/** Three layers, with PII, a hash, an aggregate and a temporary table. */
export const shopDocument = () => documentOf(SHOP, { dialect: 'postgres' });

/** For each awkward name, a table and a column of that name, described by it, and read into `copies`. */
export async function awkwardDocument() {
  const quoted = (name: string) => `"${name.replaceAll('"', '""')}"`;
  const statements = AWKWARD_NAMES.map(quoted).map(
    (name, index) =>
      `CREATE TABLE ${name} (${name} text); CREATE TABLE copies.t${index} AS SELECT ${name} FROM ${name};`,
  );
  const document = await documentOf(statements.join('\n'), { dialect: 'postgres' });
  const columns = document.columns.map((column) => {
    const text = column.name;
    return { ...column, pii: true, description: text, owner: text, tags: [text], custom: { [text]: text } };
  });
  const tables = document.tables.map((table) => ({
    ...table,
    role: 'table' as const,
    description: table.id,
    owner: table.id,
  }));
  return { ...document, tables, columns };
}
