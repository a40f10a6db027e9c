import { createHash } from 'node:crypto';
import { buildGraph } from '../../src/graph/build.js';
import { toDocument } from '../../src/graph/document.js';
import { loadSqlReader } from '../../src/host/sql-parsers.js';
import { DIALECTS } from '../../src/sql/dialects/index.js';
import { AWKWARD_NAMES } from '../support/awkward-names.js';

const TEXTS = [
  ...AWKWARD_NAMES,
  '""" + str(1 / 0) + """',
  '""""',
  'ends in \\',
  '\\N{BULLET} \\x41 %s %(a)s {0} :name ?',
  'line\n  indented\n\n \t\r\nend.sql',
  '{{ 1 / 0 }} {% endraw %} {{{#',
  'class',
  'run_sql',
  'no',
  'sql_pipeline',
];

const md5 = (text: string) => createHash('md5').update(text).digest('hex');

/**
 * A DuckDB project in which each awkward text is a table's name and its one value. Its table `verified`
 * cannot be built unless all have arrived unchanged as both.
 */
function awkwardProject() {
  const tables = TEXTS.map((text) => {
    const name = `"${text.replaceAll('"', '""')}"`;
    return {
      create: `CREATE TABLE ${name} AS SELECT '${text.replaceAll("'", "''")}' AS value;`,
      check: `SELECT value FROM ${name} WHERE md5(value) = '${md5(text)}'`,
    };
  });
  const arrived = tables.map(({ check }) => check).join('\nUNION ALL ');
  return {
    'tables """\n# coding: utf-7': tables.map(({ create }) => create).join('\n'),
    verify: `SET default_order = 'DESC';
CREATE TEMP TABLE arrived AS
${arrived};
CREATE TABLE verified AS
SELECT CASE WHEN count(*) = ${TEXTS.length} THEN 'intact' ELSE error('a text has changed') END AS verdict
FROM arrived JOIN information_schema.tables ON table_name = value;`,
  };
}

/** Built from units, since a project's loader would take the braces for a template. */
export async function awkwardDocument() {
  const dialect = DIALECTS.duckdb;
  const units = Object.entries(awkwardProject()).map(([file, text]) => ({
    file,
    dialect,
    produce: () => ({ scripts: [{ text }] }),
  }));
  return toDocument(buildGraph(units, { reader: await loadSqlReader(), dialect }));
}
