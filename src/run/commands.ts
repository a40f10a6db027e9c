import { groupBy, unique } from '../graph/collections.js';
import type { DocumentStatement, LineageDocument } from '../graph/document-model.js';
import { spelled } from '../project/dbt/relation.js';
import type { Dialect } from '../sql/dialect.js';
import { DIALECTS } from '../sql/dialects/index.js';
import type { Statement } from './model.js';
import { type Shape, shapeOf } from './shape.js';

/** A statement to send, with the statements of the lineage document that it holds. */
export interface Command {
  readonly statement: Statement;
  readonly shape: Shape;
  readonly parts: readonly [DocumentStatement, ...DocumentStatement[]];
  /** Its place in the document's dependency order. */
  readonly rank: number;
}

/** The commands of each file, in the order in which they are written. */
export function commandsOf(document: LineageDocument, statements: readonly DocumentStatement[]): Command[][] {
  const dialect = DIALECTS[document.dialect];
  const ranks = new Map(statements.map((statement, rank) => [statement, rank]));
  return [...groupBy(statements, ({ file }) => file).values()].map((ofFile) =>
    wholes(ofFile).map((parts) => {
      const [first] = parts;
      const sql = sqlOf(first, dialect);
      const shape = shapeOf(sql, dialect);
      const statement = { id: first.id, file: first.file, line: first.line, sql, summary: summaryOf(shape, first) };
      return { statement, shape, parts, rank: ranks.get(parts.at(-1) ?? first) ?? 0 };
    }),
  );
}

function wholes(statements: readonly DocumentStatement[]): Command['parts'][] {
  // A file's first statement has the shortest id, and the others add `#2`, `#3`…
  const inOrder = statements.toSorted((a, b) => a.id.length - b.id.length || (a.id < b.id ? -1 : 1));
  const found: [DocumentStatement, ...DocumentStatement[]][] = [];
  for (const statement of inOrder) {
    if (statement.sent === '') found.at(-1)?.push(statement);
    else found.push([statement]);
  }
  return found;
}

/** A bare query builds the table that lineage names after its file. */
function sqlOf({ type, sql, sent, writes: [table] }: DocumentStatement, dialect: Dialect): string {
  if (sent !== undefined) return sent;
  // `name@file` is a query that only borrows the name of a real table.
  if (type !== 'select' || table === undefined || table.includes('@')) return sql;
  return `CREATE TABLE ${spelled(table.split('.'), dialect)} AS\n${sql}`;
}

function summaryOf({ verb, object }: Shape, { type, writes }: DocumentStatement): string {
  const action = verb === 'with' && type !== 'other' ? type : verb;
  return `${action.toUpperCase()} ${object?.text ?? unique(writes).join(', ')}`.trim();
}

/** The same command with other words. */
export function reworded(command: Command, sql: string, dialect: Dialect): Command {
  const shape = shapeOf(sql, dialect);
  return { ...command, shape, statement: { ...command.statement, sql, summary: summaryOf(shape, command.parts[0]) } };
}

/** A `CREATE` with `IF NOT EXISTS`. */
export function ifAbsent(command: Command, dialect: Dialect): Command {
  const { object, repeatable } = command.shape;
  if (!object || repeatable) return command;
  const { sql } = command.statement;
  return reworded(command, `${sql.slice(0, object.start)}IF NOT EXISTS ${sql.slice(object.start)}`, dialect);
}
