import type { Command } from 'commander';
import { lineageDocument } from '../../api/analyse.js';
import { Names } from '../../api/pipeline/names.js';
import { DEFAULT_WORKERS, executePlan } from '../../api/run/execute.js';
import type { RunResult } from '../../api/run/model.js';
import { openDatabase } from '../../api/run/open-database.js';
import { UsageError } from '../../project/usage-error.js';
import { planText, progressLine, runSummary } from '../../report/commands/run.js';
import { affectedTables } from '../../report/affected.js';
import { DATABASE_VARIABLE, parseAddress } from '../../run/address.js';
import type { Plan } from '../../run/model.js';
import { planRun } from '../../run/plan.js';
import { addOutputOptions, asJson, type OutputFlags, writeResult } from '../output.js';
import { addProjectOptions, analyseArguments, type ProjectFlags } from '../project.js';
import { collect, wholeNumber } from '../schedule-options.js';
import { complain, takesColour } from '../terminal.js';

interface Flags extends ProjectFlags, OutputFlags<'text' | 'json'> {
  readonly database?: string;
  readonly workers: number;
  readonly target?: string[];
  readonly changedSince?: string;
  readonly replace?: boolean;
  readonly allowUnread?: boolean;
  readonly dryRun?: boolean;
  readonly quiet?: boolean;
}

const EXIT_CODES = { succeeded: 0, failed: 1, cancelled: 130 };
const STOP_SIGNALS = ['SIGINT', 'SIGTERM'] as const;

const EXAMPLES = `
Examples:
  lineage-guard run sql/ --dry-run
  lineage-guard run sql/ --database shop.duckdb --target marts.daily_revenue
  lineage-guard run --database postgres://etl@localhost/shop --changed-since main --replace

Exit codes: 0 all succeeded, 1 a statement failed, 2 could not run, 130 interrupted.`;

export function define(command: Command): void {
  addProjectOptions(command.description("Run a project's SQL in dependency order, on DuckDB or PostgreSQL."))
    .option(
      '--database <file-or-url>',
      `DuckDB file or postgres:// URL (default: $${DATABASE_VARIABLE}, else in memory)`,
    )
    .option('-j, --workers <count>', 'how many statements may run at once', wholeNumber(1), DEFAULT_WORKERS)
    .option('--target <table>', 'only this table and all that it is built from; repeatable', collect)
    .option('--changed-since <ref>', 'only the tables that a review against this ref finds affected')
    .option('--replace', 'drop each view, and each table that the SQL fills, before creating it')
    .option('--allow-unread', 'order an unread statement by the tables that it names')
    .option('--dry-run', 'print the SQL in order, and connect to nothing')
    .option('-q, --quiet', 'print no progress');
  addOutputOptions(command, ['text', 'json']).addHelpText('after', EXAMPLES).action(run);
}

async function run(paths: string[], flags: Flags): Promise<void> {
  // Reported as a missing path, it would be printed with its password.
  if (paths.some((path) => path.includes('://'))) throw new UsageError('A database URL goes after --database.');
  const address = flags.database ?? (process.env[DATABASE_VARIABLE] || ':memory:');
  const { shown } = parseAddress(address);
  const plan = await planOf(paths, flags);
  for (const note of plan.notes) complain('warning', note);
  const json = flags.format === 'json';
  if (plan.steps.length === 0 && !json) return writeResult('Nothing to run.\n', flags);
  if (flags.dryRun) return writeResult(json ? asJson(planDocument(plan)) : planText(plan), flags);

  const result = await execute(plan, address, flags);
  process.exitCode = EXIT_CODES[result.status];
  const database = shown === ':memory:' ? 'DuckDB in memory (name a --database to keep the tables)' : shown;
  writeResult(
    json ? asJson({ formatVersion: 1, ...result }) : runSummary(result.statements, result.elapsedMs, database),
    flags,
  );
}

async function planOf(paths: string[], flags: Flags): Promise<Plan> {
  const document = lineageDocument(await analyseArguments(paths, flags));
  const names = new Names(document);
  const targets = flags.target?.map((name) => {
    const { id } = names.table(name);
    if (document.statements.some(({ writes }) => writes.includes(id))) return id;
    throw new UsageError(`Nothing in the project builds ${id}: it is only read.`);
  });
  const only = flags.changedSince === undefined ? undefined : await changedTables(paths, flags);
  return planRun(document, { targets, only, replace: flags.replace, allowUnread: flags.allowUnread });
}

async function changedTables(paths: string[], flags: Flags): Promise<string[]> {
  if (flags.execute !== undefined || paths.includes('-'))
    throw new UsageError('--changed-since compares files in git, so it takes neither -e nor standard input.');
  const { reviewRefs } = await import('../../api/review-refs.js');
  const { changedSince: base, dialect, config: configFile, var: variables } = flags;
  return affectedTables((await reviewRefs({ base, paths, dialect, configFile, variables })).review);
}

async function execute(plan: Plan, address: string, { workers, quiet }: Flags): Promise<RunResult> {
  const database = await openDatabase(address);
  const stop = new AbortController();
  const onSignal = (): void => {
    complain('warning', 'Stopping. Interrupt again to leave at once.');
    stop.abort();
  };
  for (const name of STOP_SIGNALS) process.once(name, onSignal);
  const colour = takesColour(process.stderr);
  try {
    return await executePlan(plan, {
      executor: database,
      maxWorkers: workers,
      signal: stop.signal,
      onProgress: quiet ? undefined : (...progress) => process.stderr.write(progressLine(...progress, colour)),
    });
  } finally {
    for (const name of STOP_SIGNALS) process.off(name, onSignal);
    await database.close();
  }
}

function planDocument({ steps, notes }: Plan): object {
  const described = steps.map(({ settings, statements, session, needs }) => ({
    id: statements[0].id,
    needs: needs.map((need) => need.statements[0].id),
    session,
    statements: [...settings, ...statements],
  }));
  return { formatVersion: 1, steps: described, notes };
}
