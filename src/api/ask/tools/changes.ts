import { z } from 'zod';
import { append } from '../../../graph/collections.js';
import { compact } from '../../../graph/document/compact.js';
import type { DocumentColumn, DocumentStatement } from '../../../graph/document-model.js';
import { UsageError } from '../../../project/usage-error.js';
import { count } from '../../../report/words.js';
import { renderReview } from '../../render.js';
import { review } from '../../review.js';
import type { Lineage } from '../lineage.js';
import { findSubject } from '../subject.js';
import { listing, NAMED, noted, PAGE, text, type Tool } from './tool.js';

export const reviewChanges: Tool<'review_changes'> = {
  description:
    'Reviews the work tree, uncommitted files included, against a git ref, as the pull request check will: new PII flows, what breaks, and the impact. Run it before opening a pull request.',
  example: 'Review my changes against main',
  input: z.strictObject({
    base: text('A branch, tag or commit. Default: the default branch')
      .regex(/^[^-\s]\S*$/, 'must be a git ref')
      .optional(),
  }),
  async run({ base }, { repository }) {
    if (!repository) throw new UsageError('There is no work tree to review. Give the agent a `repository`.');
    const data = await review({ ...repository, base });
    return { message: (await renderReview(data, 'text')).trimEnd(), data };
  },
};

interface Casualty {
  /** A table, a column, an exposure, or a query that writes nothing. */
  readonly id: string;
  /** `fails`: it cannot run. `disappears`: a `*` no longer brings it. `blocked`: it reads what fails. */
  readonly effect: 'fails' | 'disappears' | 'blocked';
  readonly reason: string;
  readonly owner?: string;
  readonly file?: string;
  readonly line?: number;
}

export const whatBreaks: Tool<'what_breaks'> = {
  description:
    'What would break if a column or table were dropped or renamed: the queries that fail, and the tables and dashboards behind them.',
  example: 'What breaks if I drop raw.orders.status?',
  input: z.strictObject({ ...NAMED, ...PAGE }),
  async run(args, context) {
    const { lineage, table, column, id, named } = findSubject(await context.lineage(), args);
    const direct = column ? withoutColumn(lineage, column) : withoutTable(lineage, table.id);
    // A query that fills the column is mended along with it, so it holds up none of the table's readers.
    const elsewhere = direct.filter((casualty) => casualty.id !== table.id);
    const casualties = [...direct, ...blockedBy(lineage, elsewhere, column ? undefined : id)];
    const failing = direct.filter(({ effect }) => effect === 'fails').length;
    const headline =
      casualties.length === 0
        ? `Nothing in this project would break without ${id}.`
        : `Without ${id}, ${count(failing, 'query', 'queries')} would fail:`;
    const lineOf = ({ id, effect, reason, owner, file, line }: Casualty): string =>
      noted(
        `${id} ${effect === 'blocked' ? 'is blocked' : effect}`,
        [file && `${file}:${line}`, owner && `owner: ${owner}`],
        reason,
      );
    return { ...listing(headline, casualties, lineOf, args), arguments: named };
  },
};

function failure(lineage: Lineage, { id, writes: [target], file, line }: DocumentStatement, reason: string): Casualty {
  return compact({
    id: target ?? id,
    effect: 'fails',
    reason,
    owner: lineage.tables.get(target ?? '')?.owner,
    file,
    line,
  });
}

/** A migration has already run, against the schema of its day. */
const liveStatements = ({ document }: Lineage): DocumentStatement[] =>
  document.statements.filter(({ migration }) => !migration);

function withoutTable(lineage: Lineage, table: string): Casualty[] {
  return liveStatements(lineage)
    .filter(({ reads, writes }) => reads.includes(table) && !writes.includes(table))
    .map((statement) => failure(lineage, statement, `it reads ${table}`));
}

function withoutColumn(lineage: Lineage, start: DocumentColumn): Casualty[] {
  const users = new Map<string, DocumentStatement[]>();
  for (const statement of liveStatements(lineage)) {
    const fills = statement.writes.includes(start.table) && /^(insert|update|merge)/.test(statement.type);
    for (const id of statement.references) append(users, id, statement);
    if (fills && spellsOut(statement, start.name)) append(users, start.id, statement);
  }
  const casualties = new Map<string, Casualty>();
  const gone = new Set([start.id]);
  for (const id of gone) {
    for (const statement of users.get(id) ?? []) {
      const isNamed = spellsOut(statement, start.name);
      if (isNamed || statement.type === 'insert') {
        const verb = statement.writes.includes(start.table) ? 'a query that writes it names' : 'it names';
        const reason = isNamed ? `${verb} ${id}` : `its * would bring one column too few, without ${id}`;
        if (!casualties.has(statement.id)) casualties.set(statement.id, failure(lineage, statement, reason));
        continue;
      }
      for (const { to } of lineage.state.plainGraph.getOutgoing(id).filter(({ queryId }) => queryId === statement.id)) {
        const { owner, file, line } = to;
        gone.add(to.id);
        casualties.set(
          to.id,
          compact({ id: to.id, effect: 'disappears', reason: `a * brings it from ${id}`, owner, file, line }),
        );
      }
    }
  }
  return [...casualties.values()];
}

/** Whether a statement that uses a column has its name in its code, rather than only a `*`. */
function spellsOut({ sql }: DocumentStatement, name: string): boolean {
  const code = sql.replace(/'[^']*'|--.*|\/\*[^]*?\*\//g, (text) => (text === `'${name}'` ? text : ' '));
  return new RegExp(`(?<![\\w$])${name.replace(/[^\p{L}\p{N}_]/gu, '.')}(?![\\w$])`, 'iu').test(code);
}

function blockedBy(lineage: Lineage, direct: readonly Casualty[], droppedTable?: string): Casualty[] {
  const stopped = new Set(
    direct.filter(({ id, effect }) => effect === 'fails' && lineage.tables.has(id)).map(({ id }) => id),
  );
  const blocked: Casualty[] = [];
  for (const table of stopped) {
    for (const id of lineage.nextTables(table, 'forward').filter((next) => !stopped.has(next))) {
      const { owner, file, line } = lineage.tables.get(id) ?? {};
      stopped.add(id);
      blocked.push(compact({ id, effect: 'blocked', reason: `it reads ${table}`, owner, file, line }));
    }
  }
  for (const { name, type, tables, owner, file, line } of lineage.document.exposures) {
    const read = tables.find((table) => stopped.has(table) || table === droppedTable);
    if (read)
      blocked.push(compact({ id: name, effect: 'blocked', reason: `this ${type} reads ${read}`, owner, file, line }));
  }
  return blocked;
}
