import { z } from 'zod';
import { unique } from '../../../graph/collections.js';
import { compact } from '../../../graph/document/compact.js';
import { ModelError } from '../../../host/language-model.js';
import { UsageError } from '../../../project/usage-error.js';
import { clip } from '../../../report/safe-text.js';
import type { Lineage } from '../lineage.js';
import { checkSql, type SqlCheck, warningsOf } from '../sql/check.js';
import { DEFAULT_BUDGET, schemaContext } from '../sql/context.js';
import { findTable } from '../subject.js';
import { formulaOf, listing, PAGE, text, type Tool, type ToolContext } from './tool.js';

const LONGEST_QUESTION = 4000;
const LONGEST_SQL = 200_000;

export const generateSql: Tool<'generate_sql'> = {
  description:
    "Has the configured model write a SELECT for a question, then checks its tables and columns against the project's and flags PII. Nothing is executed.",
  example: 'Write SQL to get monthly revenue',
  input: z.strictObject({ question: z.string().min(1).max(LONGEST_QUESTION).describe('What the query is to answer') }),
  usesModel: true,
  async run({ question }, { model, contextBudget, signal, ...context }) {
    if (!model)
      throw new UsageError('Writing SQL takes a model. Name one with --model-url and --model, or give the agent one.');
    const lineage = await context.lineage();
    const schema = schemaContext(lineage, question, contextBudget);
    if (schema === '') throw new UsageError('There is no table to write SQL for, or none fits in the context budget.');
    const system = `Write one SQL SELECT query in the ${lineage.document.dialect} dialect that answers the question. Use only the tables and columns listed. Leave out PII unless it is asked for. Reply with the SQL alone.`;
    const attempt = async (advice: string): Promise<Draft> =>
      draftOf(
        lineage,
        await model.complete({ system, prompt: `${schema}\n\nQuestion: ${question}\n${advice}SQL:`, signal }),
      );
    let draft = await attempt('');
    const attempts = draft.check.problems.length > 0 ? 2 : 1;
    if (attempts > 1) {
      const first = draft;
      const advice = `This answer was wrong:\n${clip(first.sql, LONGEST_QUESTION)}\n${first.check.problems.join('\n')}\nCorrect it.\n`;
      draft = await attempt(advice).catch((error: unknown) => {
        if (!(error instanceof ModelError)) throw error;
        return {
          ...first,
          check: { ...first.check, problems: [...first.check.problems, `The retry failed. ${error.message}`] },
        };
      });
    }
    const { tables, problems, unverified, pii } = draft.check;
    const valid = problems.length === 0;
    const verdict = valid ? 'its names were checked, not its logic' : 'it did not pass the check';
    const remarks = [`Written by ${model.name} and not run; ${verdict}.`, ...warningsOf(draft.check)];
    return compact({
      status: valid ? undefined : 'failed',
      message: [draft.sql, ...remarks.map((remark) => `-- ${remark.replace(/\s+/g, ' ')}`)].join('\n'),
      data: { sql: draft.sql, valid, attempts, tables, problems, unverified, pii, generatedBy: model.name },
    });
  },
};

interface Draft {
  readonly sql: string;
  readonly check: SqlCheck;
}

async function draftOf(lineage: Lineage, reply: string): Promise<Draft> {
  const fenced = /```(?:[\w-]*[ \t]*\n)?([^]*?)(?:```|$)/.exec(reply)?.[1];
  const sql = (fenced ?? reply.replace(/^(?:SQL:|[^\n]*:[ \t]*\n)/i, '')).trim();
  const check = await checkSql(lineage, sql);
  const [first, second] = check.statements;
  const isQuery = first?.type === 'select' && !second && first.writes.length === 0;
  const faults = !isQuery
    ? ['The reply is not one read-only SELECT.']
    : check.tables.length === 0
      ? ['It reads no table.']
      : [];
  return { sql, check: { ...check, problems: [...faults, ...check.problems] } };
}

/** What the engine knows of a query. */
interface Facts {
  readonly title: string;
  readonly sql: string;
  readonly reads: readonly string[];
  readonly columns: readonly {
    readonly name: string;
    readonly expression?: string;
    readonly sources: readonly string[];
  }[];
  /** The columns that filter, join or group its rows. */
  readonly rowInputs: readonly string[];
  readonly warnings: readonly string[];
}

export const explainQuery: Tool<'explain_query'> = {
  description:
    'What some SQL, or the query behind a table, reads and computes, with unknown columns and PII. With a model, also in prose. Nothing is executed.',
  example: 'Explain the query behind marts.daily_revenue',
  input: z.strictObject({
    sql: z.string().min(1).max(LONGEST_SQL).optional().describe('SQL to explain'),
    table: text('In place of sql: the table whose query to explain').optional(),
    ...PAGE,
  }),
  usesModel: true,
  async run(args, context) {
    if ((args.sql === undefined) === (args.table === undefined))
      throw new UsageError('Give either SQL or a table to explain.');
    const lineage = await context.lineage();
    const table = args.table === undefined ? undefined : findTable(lineage, args.table).id;
    const { title, ...facts } =
      table === undefined ? await factsOfSql(lineage, args.sql ?? '') : factsOfTable(lineage, table);
    const lineOf = ({ name, expression, sources }: Facts['columns'][number]): string =>
      `${name}${expression ? ` = ${expression}` : ''}${sources.length > 0 ? `, from ${sources.join(', ')}` : ''}`;
    const result = listing(
      `${title} reads ${facts.reads.join(', ') || 'no table'}, and gives:`,
      facts.columns,
      lineOf,
      args,
    );
    const rows = facts.rowInputs.length > 0 ? [`Its rows are decided by ${facts.rowInputs.join(', ')}.`] : [];
    const summary = [result.message, ...rows, ...facts.warnings].join('\n');
    const { remark, ...prose } = await proseOf(facts.sql, summary, context);
    return {
      ...result,
      message: remark ? `${summary}\n${remark}` : summary,
      data: { ...facts, columns: result.data, ...prose },
      arguments: compact({ table }),
    };
  },
};

/** The engine's facts stand even if the model fails. */
async function proseOf(
  sql: string,
  summary: string,
  { model, signal, contextBudget = DEFAULT_BUDGET }: ToolContext,
): Promise<{ remark?: string; explanation?: string; generatedBy?: string }> {
  if (!model) return {};
  const system = 'Explain to a data analyst, in two or three plain sentences, what this SQL does.';
  const prompt = `${clip(sql, contextBudget / 2)}\n\n${clip(summary, contextBudget / 2)}`;
  try {
    const explanation = await model.complete({ system, prompt, signal });
    return { explanation, generatedBy: model.name, remark: `In the words of ${model.name}: ${explanation}` };
  } catch (error) {
    if (error instanceof ModelError) return { remark: error.message };
    throw error;
  }
}

function factsOfTable(lineage: Lineage, table: string): Facts {
  const { document, state } = lineage;
  const statements = document.statements.filter(({ writes }) => writes.includes(table));
  if (statements.length === 0) throw new UsageError(`No query in this project builds ${table}.`);
  const columns = lineage.columnsOf(table);
  return {
    title: `${table} (${unique(statements.map(({ file }) => file)).join(', ')})`,
    sql: statements.map(({ sql }) => sql).join(';\n'),
    reads: lineage.nextTables(table, 'backward'),
    columns: columns.map((column) =>
      compact({
        name: column.name,
        expression: formulaOf(column),
        sources: state.plainGraph.getIncoming(column.id).map(({ from }) => from.id),
      }),
    ),
    rowInputs: lineage.rowEdgesInto(table).map(({ from, kind }) => `${from} (${kind})`),
    warnings: columns.filter(({ pii }) => pii).map(({ id }) => `PII: ${id}.`),
  };
}

async function factsOfSql(lineage: Lineage, sql: string): Promise<Facts> {
  const check = await checkSql(lineage, sql);
  const idOf = ({ table, column }: { table: string; column: string }): string =>
    lineage.state.names.findColumn(table, column)?.id ?? `${table}.${column}`;
  const columns = check.writes
    .flatMap((write) => write.columns)
    .map(({ name, definition, inputs }) => {
      const expression = definition && check.text.slice(definition.start, definition.end);
      return compact({ name, expression: formulaOf({ name, expression }), sources: unique(inputs.map(idOf)) });
    });
  const clauses = check.writes.flatMap((write) => write.clauses);
  return {
    title: 'This SQL',
    sql,
    reads: check.tables,
    columns,
    rowInputs: unique(clauses.flatMap(({ kind, inputs }) => inputs.map((input) => `${idOf(input)} (${kind})`))),
    warnings: warningsOf(check),
  };
}
