import { readClause, readExpression } from '../skeleton/expression.js';
import { readQuery } from '../skeleton/query.js';
import { readTable } from '../skeleton/table.js';
import type { Cursor } from '../tokens/cursor.js';
import { readNameList } from '../tokens/names.js';
import type { Clause, Export, Insert, MultiInsert, Statement } from '../tree.js';
import { readInsert } from './insert.js';

/** Hive's `FROM source INSERT … SELECT … INSERT … SELECT …`, as one statement for each target. */
export function readInsertsFrom(cursor: Cursor): (Insert | Export)[] {
  const source = cursor.until('insert into|overwrite').tokens;
  const inserts: (Insert | Export)[] = [];
  while (!cursor.done) {
    const verb = cursor.next();
    inserts.push(readInsert(cursor.over([verb, ...cursor.until('insert into|overwrite').tokens]), source));
  }
  return inserts;
}

/** `INSERT ALL` and `INSERT FIRST`, from the verb on. */
export function readMultiInsert(cursor: Cursor): Statement {
  cursor.take('insert overwrite? all|first?');
  const first = cursor.key(-1) === 'first' || undefined;
  const targets: MultiInsert['targets'][number][] = [];
  let when: Clause | undefined;
  for (;;) {
    if (cursor.take('when')) {
      when = readClause(cursor);
      cursor.expect('then');
    } else if (cursor.take('else')) when = undefined;
    if (!cursor.take('into')) break;
    const target = readTable(cursor);
    if (cursor.sees('<name> (|values|into') && !cursor.sees('values|select|when|into')) cursor.at++;
    const columns = cursor.key() === '(' && !cursor.sees('<query>') ? readNameList(cursor) : undefined;
    targets.push({
      target,
      columns,
      values: cursor.take('values') ? cursor.group().list(readExpression) : undefined,
      when,
    });
  }
  return { kind: 'multi-insert', first, targets, query: readQuery(cursor) };
}
