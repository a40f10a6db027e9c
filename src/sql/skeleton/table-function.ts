import { literal, outside } from '../nodes.js';
import type { Cursor } from '../tokens/cursor.js';
import { readName, readNameList } from '../tokens/names.js';
import { canonical } from '../tokens/token.js';
import type { Expression, FunctionSource, Source } from '../tree.js';
import { words } from '../words.js';
import { readArguments } from './arguments.js';
import { parseExpression } from './skeleton.js';

const DECLARING = words('json_table xmltable');

/** Their arguments are addresses, options and text for another system, never columns. */
const REMOTE = words('openrowset openquery opendatasource');

/** The columns of `COLUMNS (a INT PATH '…', NESTED PATH '…' COLUMNS (…))`. */
function declaredColumns(cursor: Cursor): string[] {
  const list = cursor.sees('( <end>') || cursor.sees('( <name>') ? cursor.group() : cursor;
  return list
    .list((column) => {
      const nested = column.sees('nested path|<string>') && column.until('columns') && column.take('columns');
      const names = nested ? declaredColumns(column) : [readName(column)];
      column.rest();
      return names;
    })
    .flat();
}

/** DuckDB's `read_csv('a.csv', header = true)` names its options with `=`. */
function withoutOptionName(argument: Expression): Expression {
  if (argument.kind !== 'operation' || argument.operator !== '=') return argument;
  const [name, ...value] = argument.args;
  return name?.kind === 'column' && name.parts.length === 1
    ? { ...argument, operator: '=>', args: [literal(name.parts.join()), ...value] }
    : argument;
}

/** Reads a table function from its parentheses on. */
export function readFunctionSource(name: string, cursor: Cursor): Source {
  const { start } = cursor;
  const inner = cursor.group();
  if (name === 'openxml') cursor.take('with <name>');
  const declares = (): string[] | undefined =>
    cursor.sees('with (') && cursor.next() ? readNameList(cursor) : undefined;
  if (REMOTE.has(name)) {
    declares();
    const path = inner.sees('bulk <string>') ? inner.peek(1)?.text : undefined;
    if (path === undefined) cursor.reading.gaps.add(`the query that ${name.toUpperCase()} sends elsewhere`);
    while (cursor.take('. <name>'));
    return outside(path ?? `${name}(${canonical(inner.tokens.slice(0, 1))})`, start);
  }
  const written = DECLARING.has(name) ? inner.until('columns') : inner;
  written.take('xmlnamespaces ( ,');
  const { pieces, unknown } = readArguments(name, written);
  const parsed = pieces.map((piece) => parseExpression(piece, cursor));
  const args = name === 'unnest' ? parsed : parsed.map(withoutOptionName);
  const columns = inner.take('columns') ? declaredColumns(inner) : name.startsWith('open') ? declares() : undefined;
  const method = /^(.+)\.nodes$/.exec(name)?.[1];
  const source: FunctionSource = { kind: 'function', name, args, alias: columns && { columns }, unknown };
  // T-SQL's `t.document.nodes('/path')` takes a column apart.
  return method
    ? { ...source, name: 'nodes', args: [{ kind: 'column', parts: method.split('.'), start }, ...args] }
    : source;
}
