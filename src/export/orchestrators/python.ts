import { visible } from '../../report/safe-text.js';
import { DATABASE_VARIABLE } from '../../run/address.js';
import type { Dialect } from '../../sql/dialect.js';
import { scan } from '../../sql/tokens/scanner.js';
import type { Settings } from './options.js';
import { identifier } from './task-names.js';
import type { Task } from './tasks.js';
import { GENERATED, type Workflow } from './workflow.js';

const WIDTH = 88;
export const INDENT = '    ';

// Anything that Python would not keep as it is or that a reader would not see, and the start of a CI log's command.
const ESCAPED = /[\\\p{Cc}\p{Cs}\p{Cf}\p{Zl}\p{Zp}]|(?<=##)\[|(?<=^\s{0,99}:):/gmu;
const SHORT: Readonly<Record<string, string>> = { '\\': '\\\\', '\n': '\\n', '\r': '\\r', '\t': '\\t' };

function escape(character: string): string {
  const code = (character.codePointAt(0) ?? 0).toString(16);
  return SHORT[character] ?? (code.length > 4 ? `\\U${code.padStart(8, '0')}` : `\\u${code.padStart(4, '0')}`);
}

export function text(value: string): string {
  return `"${value.replace(ESCAPED, escape).replaceAll('"', '\\"')}"`;
}

export const list = (items: readonly string[]): string => `[${items.join(', ')}]`;

export const dict = (pairs: readonly (readonly [key: string, code: string])[]): string =>
  `{${pairs.map(([key, code]) => `${text(key)}: ${code}`).join(', ')}}`;

type Argument = string | false | undefined;

/** Items between brackets, on one line if they fit. `indent` is that of the line on which `opening` stands. */
export function bracketed(opening: string, given: readonly Argument[], closing: string, indent = ''): string {
  const items = given.filter((item) => typeof item === 'string');
  const line = `${opening}${items.join(', ')}${closing}`;
  if (indent.length + line.length <= WIDTH && !line.includes('\n')) return line;
  return `${opening}\n${items.map((item) => `${indent}${INDENT}${item},\n`).join('')}${indent}${closing}`;
}

export const call = (callee: string, args: readonly Argument[], indent = ''): string =>
  bracketed(`${callee}(`, args, ')', indent);

/** A keyword argument, left out where there is no value. */
export function named<Value>(
  name: string,
  value: Value | undefined,
  write: (value: Value) => string = String,
): Argument {
  const isEmpty = value === undefined || (Array.isArray(value) && value.length === 0);
  return !isEmpty && `${name}=${write(value)}`;
}

/** SQL is indented with the code around it, unless that would change a string or a quoted name that spans lines. */
function sqlLiteral(sql: string, indent: string, { syntax }: Dialect): string {
  if (!sql.includes('\n') && indent.length + sql.length + 3 <= WIDTH) return text(sql);
  const body = sql
    .replace(ESCAPED, (character) => (character === '\n' || character === '\t' ? character : escape(character)))
    .replace(/"(?="")/g, '\\"');
  const spansLines = scan(sql, syntax).tokens.some(({ start, end }) => sql.slice(start, end).includes('\n'));
  return `"""\n${spansLines ? body : body.replace(/^(?=.)/gm, indent)}\n${indent}"""`;
}

/** The function that runs a task's SQL, under its decorator. */
export function taskFunction(task: Task, decorator: string, { dialect }: Workflow): string {
  const sql = task.statements.map((statement) => sqlLiteral(statement.sql, INDENT + INDENT, dialect));
  return `${decorator}
def ${task.name}() -> None:
    # ${visible(`From ${task.files.join(', ')}`)}
    ${call('run_sql', [...sql, task.atomic && 'atomic=True'], INDENT)}`;
}

/** The workflow's name as an identifier that no task has. */
export function workflowFunction({ settings, tasks }: Workflow): string {
  const taken = new Set(tasks.map(({ name }) => name));
  let name = identifier(settings.name);
  while (taken.has(name)) name += '_pipeline';
  return name;
}

interface Imports {
  readonly standard?: readonly string[];
  readonly others: readonly string[];
}

/** A whole module: its heading, imports and `run_sql`, then `blocks`. */
export function pythonModule(workflow: Workflow, imports: Imports, blocks: readonly string[]): string {
  const runner = runnerOf(workflow.settings);
  const sorted = (lines: readonly string[]): string =>
    lines
      .toSorted((a, b) => Number(a.startsWith('from')) - Number(b.startsWith('from')) || (a < b ? -1 : 1))
      .join('\n');
  const head = [
    `"""Runs the SQL of ${workflow.settings.name} in dependency order.\n\n${GENERATED}\n"""`,
    workflow.notes.map((note) => `# ${visible(note)}`).join('\n'),
    sorted([...(runner.standard ?? []), ...(imports.standard ?? [])]),
    sorted([...runner.others, ...imports.others]),
    runner.constant,
  ];
  return `${[head.filter(Boolean).join('\n\n'), runner.code, ...blocks].join('\n\n\n')}\n`;
}

function runnerOf({
  executor,
  connectionId,
  engine,
  database,
}: Settings): Imports & { constant?: string; code: string } {
  const heading = (doc: string): string =>
    `def run_sql(*statements: str, atomic: bool = False) -> None:\n    """${doc}"""\n`;
  const usual = heading('Runs statements on one connection; with atomic, all of them or none.');
  if (executor) {
    const [module, name] = executor.split(':');
    return {
      others: [`from ${module} import ${name}${name === 'execute' ? '' : ' as execute'}`],
      code: `${heading('Hands over statements that must share one connection.')}    execute(list(statements))`,
    };
  }
  if (connectionId) {
    return {
      others: ['from airflow.sdk import BaseHook'],
      constant: `CONNECTION_ID = ${text(connectionId)}`,
      code: `${usual}    BaseHook.get_hook(CONNECTION_ID).run(list(statements), autocommit=not atomic)`,
    };
  }
  const [driver, options, remark] =
    engine === 'postgres'
      ? ['psycopg', ', autocommit=True', 'The password comes from PGPASSWORD or ~/.pgpass.']
      : ['duckdb', '', 'One process at a time may write to the file, so tasks take turns.'];
  return {
    standard: ['import os'],
    others: [`import ${driver}`],
    constant: `# ${remark}\n${call('DATABASE = os.environ.get', [text(DATABASE_VARIABLE), text(database)])}`,
    code: `${usual}    with ${driver}.connect(DATABASE${options}) as connection:
        for statement in ("BEGIN", *statements, "COMMIT") if atomic else statements:
            connection.execute(statement)`,
  };
}
