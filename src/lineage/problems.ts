import type { Problem } from './model.js';
import type { Binding } from './scope.js';

const MOST_NAMES = 4;

function list(names: readonly string[], conjunction: string): string {
  const shown =
    names.length > MOST_NAMES ? [...names.slice(0, MOST_NAMES - 1), `${names.length - MOST_NAMES + 1} more`] : names;
  return shown.length > 1 ? `${shown.slice(0, -1).join(', ')} ${conjunction} ${shown.at(-1)}` : (shown[0] ?? '');
}

function count(amount: number, noun: string): string {
  return `${amount} ${noun}${amount === 1 ? '' : 's'}`;
}

export function unknownColumn(column: string, tables: readonly string[], start?: number): Problem {
  const where =
    tables.length > 0 ? `is not in ${list(tables, 'or')}` : 'is not in any table, CTE or subquery that is read here';
  const message = `Column ${column} ${where}.`;
  return { code: 'unknown-column', severity: 'error', message, subject: column, start, missing: { column, tables } };
}

export function ambiguousColumn(column: string, holders: readonly Binding[], start?: number): Problem {
  const names = holders.map((binding) => binding.qualifier.join('.') || 'a subquery');
  const message = `Column ${column} is in ${list(names, 'and')}. Say which one is meant.`;
  return { code: 'ambiguous-column', severity: 'error', message, subject: column, start };
}

export function unionWidth(operator: string, first: number, other: number, start?: number): Problem {
  const message = `The sides of this ${operator.toUpperCase()} have ${first} and ${count(other, 'column')}.`;
  return { code: 'union-width', severity: 'error', message, subject: operator, start };
}

export function insertWidth(table: string, columns: number, values: number, start?: number): Problem {
  const message = `${table} is given ${count(values, 'value')} for ${count(columns, 'column')}.`;
  return { code: 'insert-width', severity: 'error', message, subject: table, start };
}

export function starOverUnknown(tables: readonly string[], start?: number): Problem {
  const message = `* reads ${list(tables, 'and')}, whose columns are not listed in the project. Any of them may arrive here.`;
  return { code: 'star-over-unknown-table', severity: 'info', message, subject: '*', start };
}

export function starOverSeveral(repeated: readonly string[], start?: number): Problem {
  const code = 'star-over-several-tables';
  if (repeated.length > 0) {
    const message = `* reads several tables, and repeats ${list(repeated, 'and')}. List the columns.`;
    return { code, severity: 'warning', message, subject: 'repeated', start };
  }
  const message = '* reads several tables, so a new column in any of them arrives here.';
  return { code, severity: 'info', message, subject: '*', start };
}

export function malformedMark(fault: string, text: string, start: number): Problem {
  return { code: 'malformed-mark', severity: 'warning', message: fault, subject: text.trim(), start };
}

export function unreadStatement(reason: string, start?: number): Problem {
  const message = `This statement could not be read (${reason}), so every column that it names is assumed to reach its target.`;
  return { code: 'unread-statement', severity: 'warning', message, subject: '', start };
}

export function statementPastLimit(reason: string, start?: number): Problem {
  const message = `This SQL is past a limit (${reason}), so its file counts as not scanned. Split it, or exclude it.`;
  return { code: 'unread-statement', severity: 'warning', message, subject: '', start };
}

export function partialStatement(gaps: readonly string[], start?: number): Problem {
  const message = `Part of this statement is only approximated: ${list(gaps, 'and')}.`;
  return { code: 'partial-statement', severity: 'info', message, subject: '', start };
}
