import type { Cursor } from '../tokens/cursor.js';
import { functionName, readName, readParts } from '../tokens/names.js';
import type { Source } from '../tree.js';
import { joinLength } from './from.js';
import { readSelectItems } from './items.js';
import { readFunctionSource } from './table-function.js';

/** What follows Hive's `LATERAL VIEW`. */
export function readLateralView(cursor: Cursor): Source {
  const outer = cursor.take('outer');
  const source = readFunctionSource(functionName(readParts(cursor)), cursor);
  const namesMore = (): boolean => cursor.sees('<name>') && joinLength(cursor) === 0;
  const name = namesMore() && !cursor.sees('as') ? readName(cursor) : undefined;
  cursor.take('as');
  const columns = namesMore() ? [readName(cursor)] : [];
  while (columns.length > 0 && cursor.take(',')) columns.push(readName(cursor));
  const defaults = source.kind === 'function' && source.name.startsWith('posexplode') ? ['pos', 'col'] : undefined;
  return { ...source, ...(outer && { outer }), alias: { name, columns: columns.length > 0 ? columns : defaults } };
}

/** What follows ClickHouse's `ARRAY JOIN`. An array with no alias gives its name to its elements. */
export function readArrayJoin(cursor: Cursor): Source[] {
  return readSelectItems(cursor.until((ahead) => joinLength(ahead) > 0)).flatMap(({ value, aliases }): Source[] =>
    aliases || value.kind !== 'column'
      ? [{ kind: 'function', name: 'array join', args: [value], alias: aliases && { name: aliases[0] } }]
      : [
          {
            kind: 'function',
            name: 'array join',
            args: [value],
            alias: { name: `array join ${value.parts.join('.')}` },
          },
        ],
  );
}
