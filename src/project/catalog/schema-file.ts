import type { Issue } from '../../graph/model.js';
import type { ColumnDeclaration, TableDeclaration } from '../../graph/unit.js';
import { nameOf } from '../files/paths.js';
import { tableNameOf } from '../plain/table-names.js';
import { isMapping } from '../variables.js';
import { readYaml } from '../yaml.js';
import type { Yaml } from '../yaml.js';
import { catalogIssue } from './model.js';
import type { CatalogContent } from './model.js';

const SHAPE = 'Give each table a list of its columns, or a mapping of them to their types.';

/**
 * Reads YAML or JSON: `{ db.table: [a, b] }`, `{ db: { table: { a: int } } }`, or BigQuery's list of
 * fields for one table, which is named after the file (after its folders, for `schema.json`).
 */
export function readSchemaFile(text: string, file: string): CatalogContent {
  const yaml = readYaml(text);
  if (yaml.fault) return { tables: [], issues: [catalogIssue(file, yaml.fault.line, `${yaml.fault.message}.`)] };
  const tables: TableDeclaration[] = [];
  const issues: Issue[] = [];
  const visit = (value: unknown, name: readonly string[], line: number): void => {
    const columns = columnsOf(value, yaml, file);
    if (columns) {
      tables.push({ name: name.length > 0 ? name : ownName(file), columns, place: { file, line } });
    } else if (isMapping(value)) {
      for (const [key, child] of Object.entries(value))
        visit(child, [...name, ...key.split('.')], yaml.lineIn(value, key) ?? line);
    } else {
      issues.push(catalogIssue(file, line, `"${name.join('.') || nameOf(file)}" is no table. ${SHAPE}`));
    }
  };
  if (yaml.value !== null) visit(yaml.value, [], 1);
  return { tables, issues };
}

function ownName(file: string): readonly string[] {
  return tableNameOf(file.replace(/(\.schema)?\.\w+$/i, '.sql').replace(/\/schema\.sql$/i, '/query.sql'));
}

function columnsOf(value: unknown, yaml: Yaml, file: string): ColumnDeclaration[] | undefined {
  const place = (container: object, key: string | number): ColumnDeclaration['place'] => ({
    file,
    line: yaml.lineIn(container, key) ?? 1,
  });
  const list = isMapping(value) ? [value.fields, value.columns].find(isListOfFields) : value;
  if (Array.isArray(list)) {
    const columns = list.flatMap((item, at) => columnOf(item).map((column) => ({ ...column, place: place(list, at) })));
    return columns.length > 0 && columns.length === list.length ? columns : undefined;
  }
  if (!isMapping(value)) return undefined;
  const entries = Object.entries(value);
  if (!entries.every(([, type]) => type === null || typeof type === 'string') || entries.length === 0) return undefined;
  return entries.map(([name, type]) => ({
    name,
    ...(typeof type === 'string' && { type }),
    place: place(value, name),
  }));
}

/** A list of plain names under `fields` is rather a table that is called `fields`. */
function isListOfFields(value: unknown): boolean {
  return Array.isArray(value) && value.every(isMapping);
}

function columnOf(item: unknown): ColumnDeclaration[] {
  if (typeof item === 'string' || typeof item === 'number') return [{ name: String(item) }];
  if (!isMapping(item) || typeof item.name !== 'string') return [];
  const { name, type, description } = item;
  return [
    {
      name,
      ...(typeof type === 'string' && { type }),
      ...(typeof description === 'string' && { mark: { description } }),
    },
  ];
}
