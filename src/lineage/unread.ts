import { PastLimit } from '../sql/limits.js';
import type { Refusal } from '../sql/refusal.js';
import type { Statement, Unread } from '../sql/tree.js';
import type { Context } from './context.js';
import { node } from './logic.js';
import { mentions } from './mentions.js';
import { REST, type Input } from './model.js';
import { statementPastLimit, unreadStatement } from './problems.js';
import { walk } from './walk.js';

const STEPS_PER_GUESS = 8;

/** Assumes the worst: every column whose name appears may reach any column of the target. */
export function analyseUnread(statement: Unread, context: Context): void {
  const tableWords = new Set([...statement.tables, statement.target ?? []].flat().map((part) => part.toLowerCase()));
  const words = new Set(statement.words);
  const inputs = statement.tables.flatMap((name): Input[] => {
    const { id, columns } = context.read({ name });
    // The words of a long statement times its unlisted tables.
    context.step(columns.includes(REST) ? words.size * STEPS_PER_GUESS : 0);
    const listed = columns.filter((column) => statement.star || words.has(column));
    const possible = columns.includes(REST)
      ? [...words].filter((word) => !columns.includes(word) && !tableWords.has(word.toLowerCase()))
      : [];
    for (const column of listed) context.refer({ table: id, column });
    const input = (column: string): Input => ({ table: id, column, kind: 'unread', form: 'raw' });
    return [...listed.map(input), ...possible.map((column) => ({ ...input(column), uncertain: true }))];
  });
  context.pastLimit = statement.pastLimit === true;
  const logic = node(`unread ${statement.canonical}`);
  const rowSources = [...context.reads];
  const via = inputs.map(({ table, column }) => ({ table, column }));
  for (const target of [statement.target, ...(statement.otherTargets ?? [])]) {
    context.writes.push({
      table: target && context.target(target).id,
      mode: 'unread',
      columns: [{ name: REST, inputs, logic, via }],
      rows: logic,
      clauses: [],
      rowSources,
    });
  }
  context.report((statement.pastLimit ? statementPastLimit : unreadStatement)(statement.reason, statement.start));
}

/** What names alone tell of a statement that was parsed but cannot be followed. */
export function asUnread(statement: Statement, refusal: Refusal, text: string, context: Context): Unread {
  const { reads, writes } = mentions(statement, context.options.dialect);
  const words = new Set<string>();
  walk(statement, (item) => {
    if (item.kind === 'column') for (const part of item.parts) words.add(part);
  });
  const canonical = text.replace(/\s+/g, ' ');
  return {
    kind: 'unread',
    reason: refusal.message,
    target: writes[0],
    otherTargets: writes.slice(1),
    tables: reads,
    words: [...words],
    star: true,
    canonical,
    pastLimit: refusal instanceof PastLimit,
  };
}
