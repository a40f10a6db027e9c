import type { Production } from '../../graph/unit.js';
import type { Dialect } from '../../sql/dialect.js';
import type { TableName } from '../../sql/tree.js';

export interface SqlTemplateOptions {
  readonly file: string;
  readonly variables: Readonly<Record<string, unknown>>;
  readonly dialect: Dialect;
  /** The table that a bare query in it builds. */
  readonly result?: TableName;
}

export function renderSqlTemplate(source: string, { variables, result }: SqlTemplateOptions): Production {
  const text = source.replace(/\{\{ *(\w+) *\}\}/g, (_, name: string) =>
    Object.hasOwn(variables, name) ? String(variables[name]) : name,
  );
  return { scripts: [{ text, result }] };
}
