import { asQuery, literal, operation, STAR } from '../nodes.js';
import { readClause } from '../skeleton/expression.js';
import { readSources } from '../skeleton/from.js';
import { readSelectItems } from '../skeleton/items.js';
import { readTable } from '../skeleton/table.js';
import type { Cursor } from '../tokens/cursor.js';
import { readNameList } from '../tokens/names.js';
import type { Clause, Insert, Merge, MergeAction, Source } from '../tree.js';
import { qualifierOf, readAssignments, readReturning, seesReturning, seesTrailer } from './assignments.js';
import { asTable } from './modification.js';

function endsAction(cursor: Cursor): boolean {
  return cursor.sees('when not? matched') || (seesReturning(cursor) && cursor.key() !== 'then') || seesTrailer(cursor);
}

/** Reads from the verb on. */
export function readMerge(cursor: Cursor): Merge {
  cursor.at++;
  cursor.takeAny(['top ( percent?', 'with schema evolution']);
  cursor.take('into');
  const target = asTable(readSources(cursor.until('using'))[0], cursor);
  cursor.expect('using');
  const matching = cursor.until((ahead) => endsAction(ahead) || ahead.sees('remove duplicates'));
  // The source may be a join with conditions of its own, so the last one is the MERGE's.
  const last = matching.tokens.findLastIndex(({ key }) => key === 'on' || key === 'using');
  if (last < 0) cursor.fail('ON');
  const source = readSources(cursor.over(matching.tokens.slice(0, last)))[0] as Source;
  const condition = cursor.over(matching.tokens.slice(last + 1));
  const on = matching.tokens[last]?.key === 'on' ? condition.whole(readClause) : usingKeys(condition, target, source);
  // Redshift's short form replaces whole rows.
  const actions: MergeAction[] = cursor.take('remove duplicates') ? [{ when: 'not matched', action: 'insert' }] : [];
  while (cursor.take('when')) actions.push(...cursor.until(endsAction).whole(readAction));
  cursor.take('else ignore');
  const returning = readReturning(cursor, 'option');
  if (!cursor.done && !seesTrailer(cursor)) cursor.fail();
  cursor.rest();
  return { kind: 'merge', target, source, on, actions, returning };
}

/** DuckDB's `USING (id)`. */
function usingKeys(cursor: Cursor, ...sides: Source[]): Clause {
  const qualifiers = sides.map(qualifierOf);
  const terms = readNameList(cursor).map((key) =>
    operation(
      '=',
      qualifiers.map((qualifier) => ({ kind: 'column', parts: [...qualifier, key] })),
    ),
  );
  return { value: operation('and', [...terms, literal('true')]), span: cursor.spanSince(0) };
}

function readAction(cursor: Cursor): MergeAction[] {
  const when = cursor.take('matched')
    ? 'matched'
    : cursor.take('not matched by source')
      ? 'not matched by source'
      : 'not matched';
  if (when === 'not matched') cursor.expect('not matched by? target?');
  const guard = cursor.take('and') ? cursor.until('then').whole(readClause) : undefined;
  cursor.expect('then');
  if (cursor.take('delete')) return [{ when, condition: guard, action: 'delete' }];
  if (cursor.sees('do|error|signal') && cursor.rest()) return [{ when, condition: guard, action: 'nothing' }];
  const updates = cursor.take('update|upd');
  if (!updates) cursor.expect('insert|ins');
  const body = cursor.until((ahead) => ahead.sees('delete? where') || ahead.sees('else ignore'));
  const action = body.whole(updates ? readUpdating : readInserting);
  // Oracle puts its conditions last.
  const condition = cursor.take('where') ? cursor.until('delete').whole(readClause) : guard;
  const deleting: MergeAction[] = cursor.take('delete where')
    ? [{ when, condition: readClause(cursor), action: 'delete' }]
    : [];
  cursor.take('else ignore');
  return [{ when, condition, ...action }, ...deleting];
}

type Action = Omit<MergeAction, 'when' | 'condition'>;

/** `*`, `ROW` and `BY NAME` take the source's whole row. */
function takesRow(cursor: Cursor): boolean {
  if (cursor.take('* except (')) cursor.reading.gaps.add('the columns that a MERGE leaves out');
  return cursor.takeAny(['*|row <end>', 'all? by name|position', '<end>']);
}

function readUpdating(cursor: Cursor): Action {
  cursor.take('set');
  return takesRow(cursor) ? { action: 'update' } : { action: 'update', assignments: readAssignments(cursor) };
}

function readInserting(cursor: Cursor): Action {
  const columns = cursor.sees('( <any>') ? readNameList(cursor) : undefined;
  cursor.take('overriding system|user value');
  if (cursor.take('default values')) return { action: 'nothing' };
  if (takesRow(cursor)) return { action: 'insert', columns };
  cursor.take('values');
  return { action: 'insert', columns, values: readSelectItems(cursor.key() === '(' ? cursor.group() : cursor) };
}

/** Databricks's `APPLY CHANGES INTO` and `AUTO CDC INTO`, from after the first word. */
export function readApplyChanges(cursor: Cursor): Insert {
  cursor.expect('changes|cdc into');
  const target = readTable(cursor);
  cursor.expect('from');
  const from = readSources(cursor.until('keys'));
  cursor.until('columns');
  const list = cursor.take('columns') ? cursor.until('stored|track') : undefined;
  const items = list ? readSelectItems(list.sees('( <end>') ? list.group() : list) : [{ value: STAR }];
  return { kind: 'insert', target, byName: true, query: asQuery({ kind: 'select', items, from }) };
}
