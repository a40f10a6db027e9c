import { subquery } from '../nodes.js';
import { readExpression } from '../skeleton/expression.js';
import { readQuery } from '../skeleton/query.js';
import type { Cursor } from '../tokens/cursor.js';
import { fold, readTableName } from '../tokens/names.js';
import { isQuery, split, type Token } from '../tokens/token.js';
import type { CreateFunction } from '../tree.js';
import { isTemporary, type CreateHead } from './heads.js';

function readParameters(list: Cursor): string[] {
  return split(list.tokens).flatMap((tokens, index) => {
    const parameter = list.over(tokens);
    if (parameter.sees('out <any> <any>')) return [];
    if (parameter.sees('in|inout|variadic <any>')) parameter.at++;
    const name = parameter.peek();
    if (name?.kind === 'variable') return name.text.toLowerCase();
    const nameless =
      parameter.sees('<any> (|[? <end>') && list.syntax.dollarQuotes && list.syntax.keepsCase === 'quoted';
    return !name || nameless ? `$${index + 1}` : fold(name, list);
  });
}

/** A function whose body is one query or expression. `header` stands at its name. */
export function readFunction(head: CreateHead, header: Cursor, body: readonly Token[]): CreateFunction {
  header.take('if not exists');
  const name = readTableName(header).join('.').toLowerCase();
  const cursor = header.over(body);
  // ClickHouse's `AS (a, b) -> a + b`.
  const lambda = cursor.key(1) === '->' && cursor.sees('(') && header.key() !== '(' ? cursor.group() : undefined;
  if (lambda) cursor.at++;
  const parameters = lambda ? readParameters(lambda) : header.key() === '(' ? readParameters(header.group()) : [];
  const returnsRows = cursor.take('table') || header.tokens.some(({ key }) => key === 'table' || key === 'setof');
  const query = isQuery(cursor.tokens.slice(cursor.at)) ? readQuery(cursor) : undefined;
  const value = query ? (returnsRows ? query : subquery(query)) : cursor.whole(readExpression);
  return { kind: 'function', name, parameters, body: value, temporary: isTemporary(head) || undefined };
}
