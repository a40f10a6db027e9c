import { readExpression } from '../skeleton/expression.js';
import type { Cursor } from '../tokens/cursor.js';
import { readColumnPath } from '../tokens/names.js';
import { readType } from '../tokens/types.js';
import type { ColumnDefinition, Comment, Expression } from '../tree.js';

const CONSTRAINTS = [
  'constraint <name>|if',
  'primary|foreign key',
  'unique key|index|clustered|nonclustered|nulls|(',
  'unique <name> (',
  'check (',
  'exclude using|(',
  'fulltext|spatial|clustered|bitmap|vector key|index',
  'fulltext|spatial <name>? (',
  'period for',
  'watermark for',
  'supplemental log',
  'projection <name> <query>',
  'key|index (',
  'key|index <name> using|clustered|nonclustered|unique',
  'index <name> <name> (? type',
];

export const COMMON_TYPES =
  'char|varchar|nvarchar|nchar|varchar2|character|decimal|numeric|number|int|integer|bigint|binary|varbinary|string|float|timestamp|nullable|lowcardinality|array|map|row|struct|enum|datetime|datetime64|text|date|bool|boolean|json|jsonb|uuid|variant|double|real|smallint|int64|timestamptz';

/** Whether an entry of a table's definition is something other than a column. */
export function isConstraint(cursor: Cursor): boolean {
  if (CONSTRAINTS.some((pattern) => cursor.sees(pattern))) return true;
  // `KEY idx (a)` is an index, and `key VARCHAR(9)` a column.
  return (
    cursor.sees('key|index <name> (') && !cursor.sees(COMMON_TYPES, 1) && cursor.peek(2)?.items[0]?.kind !== 'number'
  );
}

const AFTER_NAME =
  'as|comment|options|with|not|null|default|primary|unique|generated|materialized|alias|references|check|constraint|masking|tag|encode|first|after|collate|mask|<end>';

const AFTER_EXPRESSION = [
  'comment|options|codec|ttl|persisted|stored|virtual|first|after|primary|unique|settings',
  'null <end>',
  'not null',
];

/** The text of `COMMENT '…'`, or of `description` among `OPTIONS`, if one stands here. */
export function readDescription(cursor: Cursor): Comment | undefined {
  const from = cursor.at;
  if (cursor.take('comment =|is? <string>')) return commentOf(cursor, -1);
  if (!cursor.take('options|tblproperties|with (')) return undefined;
  const options = cursor.over(cursor.peek(-1)?.items ?? []);
  options.until((ahead) => /^(?:description|comment)$/i.test(ahead.peek()?.text ?? '') && ahead.sees('= <string>', 1));
  if (options.done) cursor.at = from;
  return options.done ? undefined : commentOf(options, 2);
}

export function commentOf(cursor: Cursor, ahead: number): Comment {
  const string = cursor.peek(ahead) ?? cursor.fail('a string');
  return { text: string.kind === 'string' ? string.text : '', start: string.start };
}

function readGenerated(cursor: Cursor): Expression | undefined {
  const isIdentity = cursor.sees('as identity|row|transaction_id|sequence_number');
  if (isIdentity || !cursor.sees('as|materialized|alias <any>')) return undefined;
  const from = ++cursor.at;
  if (cursor.sees('( <name>|<end>') && !cursor.sees('and|or|collate', 1))
    return cursor.over([cursor.next()]).whole(readExpression);
  return cursor
    .until(
      (ahead) =>
        ahead.at > from &&
        ahead.peek(-1)?.kind !== 'symbol' &&
        !ahead.sees('is', -1) &&
        !ahead.sees('is not', -2) &&
        AFTER_EXPRESSION.some((pattern) => ahead.sees(pattern)),
    )
    .whole(readExpression);
}

/** Reads all that is left as one column. */
export function readColumnDefinition(cursor: Cursor): ColumnDefinition {
  const { start } = cursor;
  const name = readColumnPath(cursor).join('.');
  const type = cursor.sees(AFTER_NAME) ? undefined : readType(cursor);
  return { name, type, start, ...readColumnOptions(cursor) };
}

/** What matters among the words after a column's type. */
export function readColumnOptions(cursor: Cursor): Pick<ColumnDefinition, 'generated' | 'comments'> {
  const comments = cursor.reading.comments.of(cursor.tokens) ?? [];
  let generated: Expression | undefined;
  while (!cursor.done) {
    const from = cursor.at;
    const description = readDescription(cursor);
    if (description) comments.push(description);
    else generated = readGenerated(cursor) ?? generated;
    if (cursor.at === from) cursor.at++;
  }
  return { generated, comments: comments.length > 0 ? comments : undefined };
}
