import { literal, operation } from '../nodes.js';
import { readSources } from '../skeleton/from.js';
import type { Cursor } from '../tokens/cursor.js';
import { canonical, spanOf, type Token } from '../tokens/token.js';
import type { Clause, Delete, Insert, Merge, Source, TableSource, Update } from '../tree.js';
import { qualifierOf, readAssignments, readReturning, readWhere, seesReturning, seesTrailer } from './assignments.js';
import { readInsert } from './insert.js';
import { readMerge } from './merge.js';

/** An `INSERT`, `UPDATE`, `DELETE` or `MERGE` of one table, from its verb on. */
export function readModification(cursor: Cursor): Insert | Update | Delete | Merge {
  if (cursor.sees('merge')) return readMerge(cursor);
  if (cursor.take('update|upd')) return readUpdate(cursor);
  if (cursor.take('delete|del')) return readDelete(cursor);
  const insert = readInsert(cursor);
  return insert.kind === 'insert' ? insert : cursor.fail('a table');
}

const OPTIONS = ['or <name>', 'low_priority|quick|ignore', 'top ( percent?'];

function untilClause(cursor: Cursor, keywords: string): Cursor {
  return cursor.until(
    (ahead) =>
      (ahead.sees(keywords) && !ahead.sees('is|not distinct', -2) && !ahead.sees('portion of', -3)) ||
      seesReturning(ahead) ||
      seesTrailer(ahead),
  );
}

/** A table that is changed, perhaps through an updatable subquery over it. */
export function asTable(source: Source | undefined, cursor: Cursor): TableSource {
  if (source?.kind === 'table') return source;
  const body = source?.kind === 'derived' ? source.query.body : undefined;
  const inner = body?.kind === 'select' && body.from.length === 1 ? body.from[0] : undefined;
  if (inner?.kind !== 'table') return cursor.over(cursor.tokens.slice(1)).fail('a table');
  cursor.reading.gaps.add('a subquery as the target');
  return { ...inner, alias: source?.alias ?? inner.alias };
}

function readUpdate(cursor: Cursor): Update {
  while (cursor.takeAny(OPTIONS));
  const [first, ...more] = readSources(untilClause(cursor, 'set|from'));
  if (first?.kind === 'derived' && cursor.speaks('updatable subqueries') && cursor.take('set')) {
    const name = first.alias?.name ?? 'updated rows';
    return { ...readUpdateOf({ kind: 'table', name: [name] }, cursor), ctes: [{ name, query: first.query }] };
  }
  const one = first?.kind === 'join' ? first : asTable(first, cursor);
  const target = more.reduce((left: Source, right): Source => ({ kind: 'join', type: 'cross', left, right }), one);
  // Teradata names the other tables first.
  const before = cursor.take('from') ? readSources(cursor.until('set')) : [];
  cursor.expect('set');
  const update = readUpdateOf(target, cursor);
  return before.length > 0 ? { ...update, from: [...before, ...update.from] } : update;
}

/** Reads an `UPDATE` from its assignments on. */
export function readUpdateOf(target: Source, cursor: Cursor): Update {
  const assignments = readAssignments(untilClause(cursor, 'from|where'), qualifierOf(target));
  const output = readReturning(cursor, 'from|where|option');
  const from = cursor.take('from') ? readSources(untilClause(cursor, 'where')) : [];
  return { kind: 'update', target, assignments, from, ...readEnd(cursor, output) };
}

function readEnd(cursor: Cursor, output: Update['returning']): Pick<Update, 'where' | 'returning'> {
  const written = readWhere(cursor);
  const where = cursor.sees('order|limit') ? withLimit(written, cursor.until(seesReturning).tokens) : written;
  if (seesTrailer(cursor)) cursor.until(seesReturning);
  const returning = readReturning(cursor, 'order|limit|log') ?? output;
  if (!cursor.done && !seesTrailer(cursor)) cursor.fail();
  cursor.rest();
  return { where, returning };
}

/** MySQL's `ORDER BY … LIMIT` picks among the rows, so it counts as part of the filter. */
function withLimit(where: Clause | undefined, limit: readonly Token[]): Clause {
  const { start, end } = spanOf(limit);
  const value = operation('and', [...(where ? [where.value] : []), literal(canonical(limit))]);
  return { value, span: { start: where?.span?.start ?? start, end } };
}

/** MySQL's `DELETE a.*, b.* FROM …`. */
function readTargets(list: Cursor): TableSource[] {
  const tokens = list.tokens.filter((_, index) => !list.sees('. *', index) && !list.sees('. *', index - 1));
  return readSources(list.over(tokens)).map((source) => asTable(source, list));
}

/** Reads from after `DELETE`, or from after its target when that is known. */
export function readDelete(cursor: Cursor, known?: TableSource): Delete {
  while (cursor.takeAny(OPTIONS));
  if (!known) cursor.takeAny(['history from', 'from']);
  const targets = known ? [known] : readTargets(untilClause(cursor, 'from|using|where'));
  const output = readReturning(cursor, 'from|where|option');
  const from = cursor.take('from|using') ? readSources(untilClause(cursor, 'where')) : [];
  return { kind: 'delete', targets, from, ...readEnd(cursor, output) };
}
