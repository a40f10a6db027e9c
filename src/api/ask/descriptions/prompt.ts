import { unique } from '../../../graph/collections.js';
import type { DocumentColumn } from '../../../graph/document-model.js';
import { ModelError } from '../../../host/language-model.js';
import { clip } from '../../../report/safe-text.js';
import type { Lineage } from '../lineage.js';
import { formulaOf, noted } from '../tools/tool.js';

export const SYSTEM =
  'You write data catalog entries. Say in one short sentence what the column holds, from the facts given. Reply with that sentence alone.';

const MOST_SOURCES = 12;
const LONGEST_DESCRIPTION = 300;

/** What the model is told of a column. `described` gives a source's description, written or generated. */
export function promptFor(
  lineage: Lineage,
  column: DocumentColumn,
  described: (id: string) => string | undefined,
): string {
  const sources = lineage.state.plainGraph.getIncoming(column.id).map(({ from }) => from);
  const rowEdges = lineage.rowEdgesInto(column.table);
  const formula = formulaOf(column);
  const facts = [
    noted(`Table ${column.table}`, [], lineage.tables.get(column.table)?.description),
    noted(`Column ${column.name}`, [column.type]),
    ...(formula === undefined ? [] : [`Computed as ${formula}`]),
    ...sources.slice(0, MOST_SOURCES).map(({ id, type }) => noted(`From ${id}`, [type], described(id))),
    ...unique(rowEdges.map(({ kind }) => kind)).map((kind) => {
      const inputs = rowEdges.filter((edge) => edge.kind === kind).slice(0, MOST_SOURCES);
      return `Rows (${kind}): ${inputs.map(({ from }) => from).join(', ')}`;
    }),
  ];
  return `${facts.map((fact) => clip(fact, 2 * LONGEST_DESCRIPTION)).join('\n')}\n\nWhat does the column ${column.name} hold?`;
}

/** One line, without the label and quotes that models add. */
export function descriptionIn(reply: string): string {
  const [paragraph = ''] = reply
    .trim()
    .replace(/^[^\n]*:[ \t]*\n\s*/, '')
    .split(/\n\s*\n/);
  const text = paragraph
    .replace(/[\s\p{Cc}]+/gu, ' ')
    .replace(/^\**description:\** ?/i, '')
    .replace(/^["“](.*)["”]$/, '$1')
    .trim();
  if (!/[\p{L}\p{N}]/u.test(text)) throw new ModelError('empty', 'The model gave no description.');
  return clip(text, LONGEST_DESCRIPTION);
}
