import { groupBy, reachable, unique } from '../graph/collections.js';
import type { DocumentStatement, LineageDocument } from '../graph/document-model.js';
import type { Place } from '../graph/model.js';
import { UsageError } from '../project/usage-error.js';
import { indexBy } from './index-by.js';
import type { Work } from './work.js';

const MOST_LISTED = 10;
const LONGEST_QUOTE = 60;
const UNRENDERED = new Set(['undefined-variable', 'unknown-macro', 'template-error', 'template-limit']);

const OBSTACLES: Readonly<Record<string, string>> = {
  alternative: 'its template can be rendered in several ways. Give its variables values',
  'control-flow': 'it stands under a condition or loop outside any block. Put that inside BEGIN … END',
};

const at = ({ file, line }: Place): string => `${file}:${line}`;

function listed(lines: readonly string[], separator: string): string {
  const more = lines.length > MOST_LISTED ? [`and ${lines.length - MOST_LISTED} more`] : [];
  return [...lines.slice(0, MOST_LISTED), ...more].join(separator);
}

export function refuse(heading: string, reasons: readonly string[]): void {
  if (reasons.length > 0) throw new UsageError(`${heading}\n${listed(unique(reasons), '\n')}`);
}

/** The files that only Python or dbt can run: their SQL is known only as far as lineage needs it. */
export function foreignFiles({ tables, statements }: LineageDocument): Map<string, 'Python' | 'dbt'> {
  const models = new Set(tables.filter(({ dbtNode, role }) => dbtNode ?? role === 'transient').map(({ id }) => id));
  const files = new Map<string, 'Python' | 'dbt'>();
  for (const { file, type, writes, reader } of statements) {
    const isModel = type === 'select' && writes.some((id) => models.has(id));
    if (isModel || /\.ya?ml$/i.test(file)) files.set(file, 'dbt');
    else if (reader === 'python' || /\.(?:py|ipynb)$/i.test(file)) files.set(file, 'Python');
  }
  return files;
}

export function foreignNotes(files: ReadonlyMap<string, string>): string[] {
  return [...groupBy(files.keys(), (file) => files.get(file))].map(
    ([tool, names]) => `Left out, since only ${tool} can run them: ${listed(names, ', ')}.`,
  );
}

/** Foreign work may come before a run or after it, but not in the middle. */
export function inTheMiddle(foreign: readonly DocumentStatement[], works: readonly Work[]): string[] {
  const readers = indexBy(foreign, ({ reads }) => reads);
  const readersOf = ({ writes }: { writes: readonly string[] }): DocumentStatement[] =>
    writes.flatMap((id) => readers.get(id) ?? []);
  const waiting = indexBy(works, ({ reads }) => reads);
  return [...reachable(works.flatMap(readersOf), readersOf)].flatMap((statement) =>
    statement.writes.flatMap((id) => {
      const reader = waiting.get(id)?.[0]?.commands[0].statement;
      return reader ? [`${at(statement)}: it must build ${id} before ${at(reader)}. Run the two halves apart.`] : [];
    }),
  );
}

/** Why the text at hand is not what the database should be sent. */
export function obstacles(works: readonly Work[], { statements, issues }: LineageDocument): string[] {
  const files = new Set(works.map(({ file }) => file));
  const unrendered = issues.filter(({ code, file }) => UNRENDERED.has(code) && files.has(file));
  const explained = new Set(unrendered.map(({ file }) => file));
  const blocked = statements.flatMap(({ obstacle, ...place }) =>
    obstacle && files.has(place.file) && !explained.has(place.file)
      ? [`${at(place)}: ${OBSTACLES[obstacle] ?? `its file uses ${obstacle}, which only psql can run`}.`]
      : [],
  );
  const unsendable = works.flatMap(({ commands }) => {
    const piped = commands.filter(({ shape }) => shape.verb === 'copy' && shape.words.has('stdin'));
    const unclosed = commands[0].shape.role === 'begin' && commands.at(-1)?.shape.role !== 'end';
    return [
      ...piped.map(({ statement }) => `${at(statement)}: only psql can send the rows of COPY … FROM STDIN.`),
      ...(unclosed ? [`${at(commands[0].statement)}: its file never commits this transaction.`] : []),
    ];
  });
  return [...unrendered.map((issue) => `${at(issue)}: ${issue.message}`), ...blocked, ...unsendable];
}

/**
 * The unread statements that leave the order in doubt. A migration has its place anyway. One that
 * shows no target, or a file that was not read at all, may build anything, so it counts also when it is not chosen.
 */
export function unread(chosen: readonly Work[], all: readonly Work[], { issues }: LineageDocument): string[] {
  const isChosen = new Set(chosen.map(({ commands }) => commands[0].statement.id));
  const statements = (all.length > 1 ? all : []).flatMap((work) => {
    if (work.migration || !work.opaque) return [];
    const parts = [...work.commands, ...work.runs].flatMap((command) => command.parts);
    const counts = ({ writes, file }: DocumentStatement): boolean =>
      isChosen.has(work.commands[0].statement.id) || writes.every((id) => id === file);
    return parts.filter((part) => part.status === 'unread' && counts(part));
  });
  const quote = (sql: string): string =>
    sql.slice(0, LONGEST_QUOTE).replace(/\s+/g, ' ').replace(/'.*/, "'") + (/^[^']{0,60}$/.test(sql) ? '' : '…');
  return [
    ...statements.map((statement) => `${at(statement)}: ${quote(statement.sql)}`),
    ...issues.filter(({ code }) => code === 'unreadable-file').map((issue) => `${at(issue)}: ${issue.message}`),
  ];
}
