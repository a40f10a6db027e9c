import type { DialectName } from '../../sql/dialect.js';
import type { TableName, Use } from '../../sql/tree.js';
import type { Scope } from './model.js';

/** The schema that a session is in after `USE database`, where there is a level between the two. */
const FIRST_SCHEMA: Partial<Record<DialectName, string>> = {
  tsql: 'dbo',
  snowflake: 'public',
  databricks: 'default',
};

const NO_USER_SCHEMA = new Set(['', '$user', 'pg_catalog', 'pg_temp']);

export function afterUse(scope: Scope, use: Use, dialect: DialectName): Scope {
  const database = use.database ?? scope.database;
  if (use.schemas) return { database, schemas: use.schemas.filter((schema) => !NO_USER_SCHEMA.has(schema)) };
  if (use.database === undefined) return scope;
  const first = FIRST_SCHEMA[dialect];
  if (first === undefined) return { schemas: [use.database] };
  return { database, schemas: scope.schemas.length > 0 ? scope.schemas : [first] };
}

/** The full names that a name may stand for, in the order in which a database tries them. It creates the first. */
export function qualify(name: TableName, { database, schemas }: Scope): [TableName, ...TableName[]] {
  const prefix = database === undefined ? [] : [database];
  if (name.length === 2) return [[...prefix, ...name]];
  const [first, ...others] = name.length === 1 ? schemas.map((schema) => [...prefix, schema, ...name]) : [];
  return first ? [first, ...others] : [name];
}
