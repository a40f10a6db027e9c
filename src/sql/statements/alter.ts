import { readExpression } from '../skeleton/expression.js';
import { Refusal } from '../refusal.js';
import type { Cursor } from '../tokens/cursor.js';
import { nameInString, readColumnPath, readName, readTableName } from '../tokens/names.js';
import { split } from '../tokens/token.js';
import { readType } from '../tokens/types.js';
import type { AlterAction, Statement, Expression, TableName } from '../tree.js';
import { COMMON_TYPES, isConstraint, readColumnDefinition, readColumnOptions } from './columns.js';
import { readCreateTable } from './create.js';
import { readCreateHead } from './heads.js';
import { readDelete, readUpdateOf } from './modification.js';

/** Reads from after `ALTER`. */
export function readAlter(cursor: Cursor): Statement[] {
  const head = readCreateHead(cursor);
  if (head.object === 'schema' && cursor.take('<name> transfer')) return [readTransfer(cursor)];
  if (head.object !== 'table' && head.object !== 'view') return [skipped(cursor)];
  cursor.take('if exists');
  if (cursor.sees('only <name>') && !cursor.sees('add|drop|rename|alter', 1)) cursor.at++;
  const redefines =
    head.object === 'view' &&
    cursor.tokens.some((_, index) => cursor.sees('as select|with|<query>', index - cursor.at));
  if (redefines) return readCreateTable({ ...head, modifiers: new Set([...head.modifiers, 'replace']) }, cursor);
  const { start } = cursor;
  const name = readTableName(cursor);
  cursor.takeAny(['*', 'on cluster <any>']);
  // T-SQL's `SWITCH TO` moves this table's rows to another.
  if (cursor.take('switch')) {
    cursor.until('to');
    cursor.expect('to');
    return [{ kind: 'alter', name: readTableName(cursor), actions: [{ kind: 'take-rows', from: name, swap: false }] }];
  }
  // ClickHouse changes rows through ALTER.
  if (cursor.take('update')) return [readUpdateOf({ kind: 'table', name, start }, cursor)];
  if (cursor.take('delete')) return [readDelete(cursor, { kind: 'table', name, start })];
  const actions: AlterAction[] = [];
  let verb = '';
  for (const tokens of split(cursor.rest().tokens)) {
    const action = cursor.over(tokens);
    // `ADD a int, b int` and `DROP COLUMN a, b` leave the verb out.
    const continues =
      (verb === 'add' || verb === 'drop' || verb === 'alter' || verb === 'modify') && !action.sees(VERBS);
    if (!continues) verb = action.done ? '' : action.next().key;
    const found = readActions(verb, action, name);
    if (found.length === 0 && !continues) verb = '';
    actions.push(...found);
  }
  return [actions.length > 0 ? { kind: 'alter', name, actions } : skipped(cursor)];
}

/** An `ALTER` that gives a task or a view a new statement does move data. */
function skipped(statement: Cursor): Statement {
  const cursor = statement.over(statement.tokens);
  cursor.until('as|query select|insert|merge|update|copy|create|with');
  if (!cursor.done) throw new Refusal('it changes a statement that is defined elsewhere', cursor.start);
  return { kind: 'skipped' };
}

/** T-SQL's `ALTER SCHEMA s TRANSFER t`, from after `TRANSFER`. */
function readTransfer(cursor: Cursor): Statement {
  const schema = readTableName(cursor.over(cursor.since(cursor.at - 2)));
  if (!cursor.take('object ::') && cursor.tokens.some(({ key }) => key === '::')) return { kind: 'skipped' };
  const name = readTableName(cursor);
  return { kind: 'alter', name, actions: [{ kind: 'rename-table', to: [...schema, ...name.slice(-1)] }] };
}

const VERBS =
  'add|drop|alter|modify|change|rename|options|set|reset|owner|enable|disable|validate|algorithm|lock|engine|auto_increment|convert|order|force';

const NOT_COLUMNS = `partition|partitions|constraint|index|primary|foreign|unique|check|statistics|projection|row|search|policy|period|system|serdeproperties|clustering|distkey|sortkey|diststyle|feature|watermark|supplemental|tag|all|fulltext|spatial|ttl|setting|order|query|refresh|comment|files|options|aggregation|join|storage|data|contact|sample`;

function readActions(verb: string, cursor: Cursor, table: TableName): AlterAction[] {
  switch (verb) {
    case 'add':
    case 'replace':
      return columnsOf(cursor, (column) => [{ kind: 'add-column', column: readColumnDefinition(column) }]);
    case 'drop':
      return columnsOf(cursor, (column) => [{ kind: 'drop-column', name: readColumnPath(column).join('.') }]);
    case 'alter':
    case 'modify':
      return columnsOf(cursor, readChange);
    case 'change':
      return columnsOf(cursor, readRedefinition);
    case 'comment':
      return cursor.take('column') ? readChange(cursor, true) : [];
    case 'rename':
      return readRename(cursor, table);
    case 'swap':
    case 'append':
      return cursor.take('with|from')
        ? [{ kind: 'take-rows', from: readTableName(cursor), swap: verb === 'swap' }]
        : [];
    case 'exchange':
    case 'attach':
      return readPartitionMove(verb, cursor);
    case 'set':
      if (cursor.take('schema'))
        return [{ kind: 'rename-table', to: [...table.slice(0, -2), ...readTableName(cursor), ...table.slice(-1)] }];
      return cursor.take('unused') ? readActions('drop', cursor, table) : [];
    default:
      return [];
  }
}

function readPartitionMove(verb: string, cursor: Cursor): AlterAction[] {
  if (verb === 'attach' && cursor.take('partition') && cursor.sees('<name> .|for|default'))
    return [{ kind: 'take-rows', from: readTableName(cursor), swap: false }];
  cursor.until(verb === 'attach' ? 'from' : 'with table');
  return cursor.takeAny(['from', 'with table'])
    ? [{ kind: 'take-rows', from: readTableName(cursor), swap: false }]
    : [];
}

/** Applies `read` to the one column that follows, or to each of a list in parentheses. */
function columnsOf(cursor: Cursor, read: (column: Cursor) => AlterAction[]): AlterAction[] {
  const explicit = cursor.sees('column|columns <any>') && cursor.next();
  cursor.take('if not? exists');
  const isOther = (entry: Cursor): boolean =>
    isConstraint(entry) || (entry.sees(NOT_COLUMNS) && !entry.sees(COMMON_TYPES, 1) && !entry.sees('<name> <end>'));
  if (cursor.key() !== '(') return cursor.done || (!explicit && isOther(cursor)) ? [] : read(cursor);
  return split(cursor.group().tokens).flatMap((tokens) => {
    const entry = cursor.over(tokens);
    entry.take('column');
    return isConstraint(entry) ? [] : read(entry);
  });
}

const NO_TYPE =
  'set|drop|unset|add|reset|restart|comment|options|not|null|default|first|after|encode|with|sync|masking|<string>|<end>';

function readChange(cursor: Cursor, commentFollows = false): AlterAction[] {
  const { start } = cursor;
  const name = readColumnPath(cursor).join('.');
  const typed = cursor.takeAny(['set data type', 'type']) || !cursor.sees(NO_TYPE);
  const type = typed ? readType(cursor) : undefined;
  const given = commentFollows && cursor.sees('<string>') ? cursor.next() : undefined;
  const conversion = readConversion(cursor);
  const { generated = conversion, comments = given && [{ text: given.text, start: given.start }] } =
    readColumnOptions(cursor);
  return type !== undefined || generated || comments
    ? [{ kind: 'change-column', column: { name, type, generated, comments, start } }]
    : [];
}

/** PostgreSQL's `USING expression`, which fills the column anew and may read any other. */
function readConversion(cursor: Cursor): Expression | undefined {
  if (cursor.sees('collate <name> using')) cursor.at += 2;
  return cursor.take('using') ? readExpression(cursor) : undefined;
}

/** `CHANGE old new type`. */
function readRedefinition(cursor: Cursor): AlterAction[] {
  if (cursor.sees('<name> type|comment|set|drop|first|after')) return readChange(cursor);
  const from = readColumnPath(cursor).join('.');
  const column = readColumnDefinition(cursor);
  const change: AlterAction = { kind: 'change-column', column };
  return from === column.name ? [change] : [{ kind: 'rename-column', from, to: column.name }, change];
}

function readRename(cursor: Cursor, table: TableName): AlterAction[] {
  if (cursor.sees('constraint|index|key|partition <any> to')) return [];
  if (!cursor.take('column if? exists?') && !cursor.sees('<name> to')) {
    cursor.take('to|as');
    return [{ kind: 'rename-table', to: besides(table, readTableName(cursor)) }];
  }
  const from = readColumnPath(cursor).join('.');
  cursor.expect('to|as');
  return [{ kind: 'rename-column', from, to: readName(cursor) }];
}

/** A table that is renamed with no schema stays in its own. */
function besides(table: TableName, name: TableName): TableName {
  return name.length === 1 ? [...table.slice(0, -1), ...name] : name;
}

/** `RENAME TABLE a TO b, c TO d`, from after `RENAME`. */
export function readRenameTables(cursor: Cursor): Statement[] {
  if (cursor.sees('user|database|index|schema|dictionary <any>') && !cursor.sees('to', 1)) return [{ kind: 'skipped' }];
  cursor.take('table|tables|view|object');
  return cursor.list((pair): Statement => {
    const name = readTableName(pair);
    pair.expect('to|as');
    const to = readTableName(pair);
    pair.rest();
    return { kind: 'alter', name, actions: [{ kind: 'rename-table', to }] };
  });
}

/** The arguments of T-SQL's `sp_rename`. */
export function readSpRename(cursor: Cursor): Statement {
  const [old, given, kind] = cursor.rest().tokens.filter((each) => each.kind === 'string');
  if (!old || !given) return cursor.fail('two names');
  const path = nameInString(old, cursor);
  const to = nameInString(given, cursor).at(-1) ?? '';
  const what = kind?.text.toLowerCase() ?? (path.length > 2 ? 'column' : 'object');
  if (what === 'column')
    return {
      kind: 'alter',
      name: path.slice(0, -1),
      actions: [{ kind: 'rename-column', from: path.at(-1) ?? '', to }],
    };
  return what === 'object'
    ? { kind: 'alter', name: path, actions: [{ kind: 'rename-table', to: besides(path, [to]) }] }
    : { kind: 'skipped' };
}
