import type { ColumnChange, EdgeEnds, Review } from '../../review/model.js';
import { type Block, code, type Inline, joined, type ListItem } from '../blocks.js';
import { columnFacts, placeOf, tableFacts } from '../facts.js';
import { groupBy } from '../../graph/collections.js';
import { count, figure } from '../words.js';
import { at, pathOf } from './phrases.js';
import { folded, type Room } from './room.js';
import { sqlDiff } from './sql-diff.js';

/** A short list is the news in a review that passes. In one that fails, it would compete with the findings. */
const opensAt = (review: Review, length: number): boolean => review.verdict === 'pass' && length <= 3;

function typeNote({ type }: ColumnChange): Inline {
  if (!type) return undefined;
  const warning: Inline = [', ', { strong: 'narrowed', tone: 'warn' }, ': values may no longer fit'];
  return ['Type ', pathOf([type.before, type.after]), type.narrowed ? warning : undefined];
}

function inputNote(room: Room, verb: string, edges: readonly EdgeEnds[] | undefined): Inline {
  return (
    edges && [
      verb,
      room.names(
        edges.map(({ from }) => from),
        undefined,
        4,
      ),
    ]
  );
}

export function changeSection(review: Review, room: Room): Block[] {
  const added = groupBy(review.edges.added, ({ to }) => to);
  const removed = groupBy(review.edges.removed, ({ to }) => to);
  const narrowedFirst = review.changes.toSorted((a, b) => Number(!a.type?.narrowed) - Number(!b.type?.narrowed));
  // One edit to a CTE or a macro changes many columns in the same way, and is shown once.
  const edits = [
    ...groupBy(narrowedFirst, ({ column, before, after, type }) =>
      JSON.stringify(after === undefined && !type ? column : [before, after, type]),
    ).values(),
  ].flatMap(([first, ...rest]) => (first ? [{ first, columns: [first, ...rest].map(({ column }) => column) }] : []));

  const items = room.list(edits, 'column edit', ({ first, columns }) => {
    const inputs =
      columns.length > 1
        ? []
        : [
            inputNote(room, 'Now reads ', added.get(first.column)),
            inputNote(room, 'No longer reads ', removed.get(first.column)),
          ];
    return {
      text: [room.names(columns), at(first)],
      notes: [typeNote(first), ...inputs].filter((note) => note !== undefined),
      snippet: sqlDiff(first.before, first.after),
    };
  });
  const open = opensAt(review, edits.length) || narrowedFirst[0]?.type?.narrowed;
  return folded(`${count(review.changes.length, 'changed column')}, before and after`, items, open);
}

function byTable(review: Review, room: Room, verb: 'Added' | 'Removed'): (() => ListItem)[] {
  const side = verb === 'Added' ? 'added' : 'removed';
  const whole = new Set(review.tables[side]);
  const groups = groupBy(review.columns[side], (id) => columnFacts(review, id).table);
  for (const table of whole) if (!groups.has(table)) groups.set(table, []);
  return [...groups].map(([table, ids]) => () => {
    const name = code(table, whole.has(table) && side === 'removed' ? undefined : placeOf(tableFacts(review, table)));
    const columns = room.names(ids.map((id) => columnFacts(review, id).name));
    if (whole.has(table)) return { text: [`${verb} table `, name, ids.length > 0 ? [': ', columns] : undefined] };
    return { text: [`${verb} ${side === 'added' ? 'to' : 'from'} `, name, ': ', columns] };
  });
}

export function schemaSection(review: Review, room: Room): Block[] {
  const { columns, tables } = review;
  const movedWithTable = new Set(tables.renamed.map(({ to }) => to));
  const renames = [
    ...tables.renamed,
    ...columns.renamed.filter(({ from, to }) => {
      const now = columnFacts(review, to);
      return !movedWithTable.has(now.table) || now.name !== columnFacts(review, from).name;
    }),
  ];
  const entries = [
    ...byTable(review, room, 'Removed'),
    ...renames.map(({ from, to }) => () => ({ text: ['Renamed ', joined([code(from), code(to)], ' to ')] })),
    ...byTable(review, room, 'Added'),
  ];
  const tallies: [number, string][] = [
    [columns.added.length, 'added'],
    [columns.removed.length, 'removed'],
    [renames.length - tables.renamed.length, 'renamed'],
  ];
  const counts = tallies.filter(([value]) => value > 0).map(([value, verb]) => `${figure(value)} ${verb}`);
  const title = counts.length > 0 ? `Columns: ${counts.join(', ')}` : 'Tables added, removed or renamed';
  return folded(
    title,
    room.list(entries, 'schema change', (entry) => entry()),
    opensAt(review, entries.length),
  );
}
