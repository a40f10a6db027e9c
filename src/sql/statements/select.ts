import { subquery } from '../nodes.js';
import { readQuery } from '../skeleton/query.js';
import type { Cursor } from '../tokens/cursor.js';
import { readTableName } from '../tokens/names.js';
import { split } from '../tokens/token.js';
import type { Query, Statement } from '../tree.js';
import { isTemporaryName } from './create.js';
import { readVariable } from './variables.js';

/** A query as a statement. Its `INTO` makes a table, fills variables or writes a file. */
export function readSelect(cursor: Cursor): Statement {
  const query = readQuery(cursor);
  const { into, inRoutine } = cursor.reading;
  if (!into) return assignedVariables(query);
  const target = cursor.over(into);
  if (target.take('outfile|dumpfile s3?')) return { kind: 'export', destination: target.next().text, query };
  const { selectIntoTable, aliasBeforeEquals } = cursor.syntax;
  const temporary = target.sees('global|local? temp|temporary <name>') && target.take('global|local? temp|temporary');
  const explicit = target.take('unlogged? table') || temporary;
  const isVariable = target.sees('<variable>|:|strict') || target.sees('<name> ,');
  const fillsVariables = inRoutine ? !aliasBeforeEquals : !selectIntoTable && cursor.syntax.client !== undefined;
  if (!explicit && (isVariable || fillsVariables) && !target.peek()?.text.startsWith('#')) {
    target.take('strict');
    const names = split(target.rest().tokens).map((tokens) => readVariable(target.over(tokens)));
    return { kind: 'set-variables', names, value: subquery(query) };
  }
  const name = readTableName(target);
  return {
    kind: 'create',
    name,
    object: 'table',
    temporary: temporary || isTemporaryName(name, target) || undefined,
    columns: [],
    query,
  };
}

/** `SELECT @a = x, @b = y FROM t`. */
function assignedVariables(query: Query): Statement {
  const names = query.body.kind === 'select' ? query.body.items.map(({ aliases }) => aliases?.[0] ?? '') : [];
  const assigns = names.length > 0 && names.every((name) => /^@\w+$/.test(name));
  return assigns ? { kind: 'set-variables', names, value: subquery(query) } : query;
}
