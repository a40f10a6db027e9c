import { selectFrom } from '../nodes.js';
import type { Cursor } from '../tokens/cursor.js';
import { readName, readNameList } from '../tokens/names.js';
import { isQuery, madeUp, token } from '../tokens/token.js';
import type { Expression, Pivot, Query, SelectItem, Source } from '../tree.js';
import { readExpression } from './expression.js';
import { readSources } from './from.js';
import { readSelectItems } from './items.js';
import { readQuery } from './query.js';

function members(value: Expression): readonly Expression[] {
  return value.kind === 'operation' && value.operator === 'tuple' ? value.args : [value];
}

/** The list after `IN`. Nothing when the data decides it. */
function readPivotValues(cursor: Cursor): SelectItem[] | undefined {
  if (cursor.take('<name>')) return undefined;
  const list = cursor.group();
  return list.sees('any') || isQuery(list.tokens) ? undefined : readSelectItems(list);
}

type Keys = Pick<Pivot, 'keys' | 'values'>;

/** `a IN (…)`, perhaps several. The columns of several are left to the data. */
function readKeys(cursor: Cursor): Keys {
  const found: Keys[] = [];
  do {
    const keys = members(cursor.until('in|,').whole(readExpression));
    found.push({ keys, values: cursor.take('in') ? readPivotValues(cursor) : undefined });
    cursor.take('default on null (');
    cursor.take(',');
  } while (!cursor.done);
  return { keys: found.flatMap(({ keys }) => keys), values: found.length === 1 ? found[0]?.values : undefined };
}

export function readPivot(outer: Cursor): (source: Source) => Source {
  outer.take('pivot xml?');
  const cursor = outer.group();
  const aggregates = readSelectItems(cursor.until('for'));
  cursor.expect('for');
  const keys = readKeys(cursor.until('group by'));
  const groupBy = cursor.take('group by') ? cursor.list(readExpression) : undefined;
  return (source) => ({ kind: 'pivot', source, aggregates, ...keys, groupBy });
}

/** An unpivoted column's label may be any constant. */
function readInputs(cursor: Cursor): SelectItem[] {
  const tokens = cursor
    .rest()
    .tokens.map((each, index, all) =>
      each.kind === 'number' && index > 0 && all[index - 1]?.kind !== 'symbol'
        ? token('string', each.text, each.start, each.end)
        : each,
    );
  return readSelectItems(cursor.over(tokens));
}

export function readUnpivot(outer: Cursor): (source: Source) => Source {
  const includeNulls = outer.sees('unpivot include') || undefined;
  outer.take('unpivot include|exclude? nulls?');
  const cursor = outer.group();
  const valueColumns = cursor.key() === '(' ? readNameList(cursor) : cursor.until('for').list(readName);
  cursor.expect('for');
  const [nameColumn = ''] = cursor.key() === '(' ? readNameList(cursor) : [readName(cursor)];
  cursor.expect('in');
  const inputs = readInputs(cursor.whole((rest) => rest.group()));
  return (source) => ({ kind: 'unpivot', source, valueColumns, nameColumn, inputs, includeNulls });
}

/** DuckDB's `PIVOT t ON … USING …` and `UNPIVOT t ON … INTO NAME … VALUE …`. */
export function readPivotStatement(cursor: Cursor): Query {
  const unpivots = cursor.sees('unpivot|pivot_longer');
  cursor.at++;
  const part = (): Cursor => cursor.until('on|using|into|group|order|limit');
  const source = readSources(part())[0] as Source;
  const on = cursor.take('on') ? part() : undefined;
  const query = selectFrom(
    unpivots
      ? readStacking(source, on ?? cursor.fail('ON'), cursor)
      : {
          kind: 'pivot',
          source,
          ...(on ? readKeys(on) : { keys: [] }),
          aggregates: cursor.take('using') ? readSelectItems(part()) : [],
          groupBy: cursor.take('group by') ? part().list(readExpression) : undefined,
        },
  );
  if (cursor.done) return query;
  const { orderBy, limit } = readQuery(cursor.over([...madeUp('select *', cursor.start), ...cursor.rest().tokens]));
  return { ...query, orderBy, limit };
}

function readStacking(source: Source, on: Cursor, cursor: Cursor): Source {
  const nameColumn = cursor.take('into name') ? readName(cursor) : 'name';
  const values = cursor.take('value|values') ? cursor.until('order|limit') : undefined;
  const valueColumns = !values ? ['value'] : values.key() === '(' ? readNameList(values) : values.list(readName);
  return { kind: 'unpivot', source, valueColumns, nameColumn, inputs: readInputs(on) };
}
