import { groupBy, unique } from '../../../graph/collections.js';
import type { DocumentColumn, DocumentTable } from '../../../graph/document-model.js';
import { REST } from '../../../lineage/model.js';
import { clip } from '../../../report/safe-text.js';
import type { Lineage } from '../lineage.js';
import { isFiller } from '../router/lexicon.js';
import { formulaOf } from '../tools/tool.js';
import { stem, stemsOf, wordsOf } from '../words.js';

export const DEFAULT_BUDGET = 12_000;
const LONGEST_NOTE = 160;
const NEIGHBOURS_OF = 3;
/** One wide table leaves room for others. */
const LARGEST_SHARE = 0.6;

/** The tables that fit a question best, described in at most `budget` characters. */
export function schemaContext(lineage: Lineage, question: string, budget = DEFAULT_BUDGET): string {
  const words = wordsOf(question).filter((word) => !isFiller(word));
  const asked = new Set(words.map((word) => stem(lineage.names.correct(word))));
  const blocks: string[] = [];
  let left = budget;
  for (const table of byRelevance(lineage, asked)) {
    const block = describeTable(lineage, table, asked, Math.min(left, budget * LARGEST_SHARE));
    if (block === undefined) break;
    blocks.push(block);
    left -= block.length + 1;
  }
  return blocks.join('\n');
}

const hits = (text: string | undefined, asked: ReadonlySet<string>): string[] =>
  unique(stemsOf(text ?? '')).filter((word) => asked.has(word));

/** A word counts for more the fewer tables have it. The best tables' neighbours follow, since joins need them. */
function byRelevance(lineage: Lineage, asked: ReadonlySet<string>): DocumentTable[] {
  const tables = lineage.document.tables.filter(
    ({ role, dropped }) => (role === 'table' || role === 'view') && !dropped,
  );
  const found = tables.flatMap((table) => {
    const prose = [table, ...lineage.columnsOf(table.id)].map(
      ({ description = '', tags }) => `${description} ${tags.join(' ')}`,
    );
    const texts = [prose.join(' '), table.columns.join(' '), table.id];
    return texts.flatMap((text, rank) => hits(text, asked).map((word) => ({ id: table.id, word, weight: rank + 1 })));
  });
  const byWord = groupBy(found, ({ word }) => word);
  const scores = new Map<string, number>();
  const add = (id: string, score: number): unknown => scores.set(id, (scores.get(id) ?? 0) + score);
  for (const { id, word, weight } of found) add(id, weight / Math.sqrt(byWord.get(word)?.length ?? 1));
  for (const [id, score] of [...scores].sort((a, b) => b[1] - a[1]).slice(0, NEIGHBOURS_OF)) {
    for (const source of lineage.nextTables(id, 'backward')) add(source, score / 10);
  }
  return tables.sort((a, b) => (scores.get(b.id) ?? 0) - (scores.get(a.id) ?? 0));
}

function describeTable(
  lineage: Lineage,
  table: DocumentTable,
  asked: ReadonlySet<string>,
  room: number,
): string | undefined {
  const sources = lineage.nextTables(table.id, 'backward');
  const about = [table.description, sources.length > 0 && `built from ${sources.join(', ')}`];
  const head = `Table ${table.id}${note(about)}`;
  const columns = lineage.columnsOf(table.id).filter(({ name }) => name !== REST);
  const isAsked = ({ name, description }: DocumentColumn): boolean =>
    hits(`${name} ${description ?? ''}`, asked).length > 0;
  const lines = new Map<DocumentColumn, string>();
  let size = head.length;
  for (const column of unique([...columns.filter(isAsked), ...columns])) {
    const formula = formulaOf(column);
    const line = `\n  ${column.name}${column.type ? ` ${column.type}` : ''}${note([column.pii && 'PII', column.description, formula && `made by ${formula}`])}`;
    if (size + line.length > room) break;
    size += line.length;
    lines.set(column, line);
  }
  if (size > room || (lines.size === 0 && columns.length > 0)) return undefined;
  return head + columns.map((column) => lines.get(column) ?? '').join('');
}

function note(parts: readonly (string | false | undefined)[]): string {
  const said = parts.filter(Boolean).join('; ').replace(/\s+/g, ' ');
  return said && ` -- ${clip(said, LONGEST_NOTE)}`;
}
