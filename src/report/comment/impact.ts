import type { ImpactedColumn, ImpactedRows, Review } from '../../review/model.js';
import { type Block, code, type Inline, type ListItem, plainText } from '../blocks.js';
import { columnFacts, placeOf, tableFacts } from '../facts.js';
import { groupBy, unique } from '../../graph/collections.js';
import { clip } from '../safe-text.js';
import { count } from '../words.js';
import { at } from './phrases.js';
import { folded, headed, listOf, type Room } from './room.js';
import { sqlDiff } from './sql-diff.js';

export function brokenSection({ impact }: Review, room: Room): Block[] {
  return headed(
    'What breaks',
    room.findings(impact.broken, 'break', (broken) => ({
      text: [code(broken.table), ': ', broken.reason, at(broken)],
      notes: broken.causedAt ? [['Caused by the change at ', { place: broken.causedAt }]] : [],
    })),
  );
}

function tableName(review: Review, table: string): Inline {
  return code(table, placeOf(tableFacts(review, table)));
}

function ownersOf(review: Review, table: string, impacted: readonly ImpactedColumn[]): string[] {
  const { owner } = tableFacts(review, table);
  return unique(impacted.flatMap(({ column }) => columnFacts(review, column).owner ?? owner ?? []));
}

/** The changed columns that the paths start from; when there are many, their tables. */
function causesOf(review: Review, room: Room, impacted: readonly ImpactedColumn[]): Inline {
  const causes = unique(impacted.flatMap(({ path }) => path.slice(0, 1)));
  if (causes.length <= 2) return room.names(causes);
  const tables = unique(causes.map((cause) => columnFacts(review, cause).table));
  return [`${count(causes.length, 'column')} of `, room.names(tables, undefined, 2)];
}

export function columnSection(review: Review, room: Room): Block[] {
  const nearestFirst = review.impact.columns.toSorted((a, b) => a.path.length - b.path.length);
  const tables = [...groupBy(nearestFirst, ({ column }) => columnFacts(review, column).table)];
  const shown = room.take(tables, 'details', 'affected table');
  const owned = shown.some(([table, impacted]) => ownersOf(review, table, impacted).length > 0);
  const causes = shown.map(([, impacted]) => causesOf(review, room, impacted));
  // A cause that every row shares is said once.
  const shared = causes.length > 1 && unique(causes.map(plainText)).length === 1 && shown.length === tables.length;
  const head = ['Table', 'Columns', ...(shared ? [] : ['Because of']), ...(owned ? ['Owner'] : [])];
  const rows = shown.map(([table, impacted], index) => [
    tableName(review, table),
    room.names(
      impacted.map(({ column }) => columnFacts(review, column).name),
      undefined,
      room.limits.names / 2,
    ),
    ...(shared ? [] : [causes[index]]),
    ...(owned ? [room.names(ownersOf(review, table, impacted))] : []),
  ]);
  const tableOf = (part: readonly Inline[][]): Block[] =>
    part.length > 0 ? [{ kind: 'table', head, rows: part }] : [];
  const inView = rows.length > room.limits.unfolded + 3 ? room.limits.unfolded + 1 : rows.length;
  return headed(
    ['Affected downstream', shared ? [' of ', causes[0]] : undefined],
    [
      ...tableOf(rows.slice(0, inView)),
      ...folded(count(tables.length - inView, 'more table'), tableOf(rows.slice(inView))),
    ],
  );
}

function ownRows(review: Review, rows: ImpactedRows): ListItem {
  const clauses = rows.clauses ?? [];
  const diffs = clauses.slice(0, 4).flatMap(({ before, after }) => sqlDiff(before, after)?.text ?? []);
  const more = clauses.length > 4 ? [`  … and ${count(clauses.length - 4, 'more clause')}`] : [];
  const [sameText] = diffs.length === 0 ? clauses.flatMap(({ after }) => after ?? []) : [];
  return {
    notes: sameText
      ? [['A value in ', code(clip(sameText.replace(/\s+/g, ' '), 120)), ' is computed differently']]
      : [],
    text: [code(rows.table), ownerNote(review, rows.table), ': ', rows.reason, at(clauses.find(placeOf) ?? rows)],
    snippet: diffs.length > 0 ? { kind: 'snippet', language: 'diff', text: [...diffs, ...more].join('\n') } : undefined,
  };
}

function ownerNote(review: Review, table: string): Inline {
  const { owner } = tableFacts(review, table);
  return owner ? [' (owner ', code(owner), ')'] : undefined;
}

export function rowSection(review: Review, room: Room): Block[] {
  const byCause = groupBy(review.impact.rows, ({ cause }) => cause);
  const named = (list: readonly ImpactedRows[]): Inline =>
    room.names(
      list.map(({ table }) => table),
      (table) => [tableName(review, table), ownerNote(review, table)],
    );
  const own = byCause.get('own') ?? [];
  const inputs = byCause.get('input') ?? [];
  const upstream = byCause.get('upstream') ?? [];
  const items = room
    .take(own, 'details', 'changed filter or join', 'changed filters or joins')
    .map((rows) => ownRows(review, rows));
  const deciders = room.names(unique(inputs.flatMap(({ through }) => through ?? [])), undefined, 2);
  const followers: ListItem[] = [
    ...(inputs.length > 0 ? [{ text: ['Filtered, joined or grouped by ', deciders, ': ', named(inputs)] }] : []),
    ...(upstream.length > 0 ? [{ text: ['Further downstream: ', named(upstream)] }] : []),
  ];
  const inView = items.length > 4 ? 3 : items.length;
  return headed('Rows may differ', [
    ...listOf([...items.slice(0, inView), ...followers]),
    ...folded(`${count(own.length - inView, 'more table')} whose own row logic changed`, listOf(items.slice(inView))),
  ]);
}

export function exposureSection({ impact }: Review, room: Room): Block[] {
  return headed(
    'Dashboards and other exposures',
    room.list(impact.exposures, 'exposure', (exposure) => ({
      text: [
        code(exposure.name, exposure),
        [' (', exposure.type, exposure.owner ? [', owner ', code(exposure.owner)] : undefined, ') reads '],
        room.names(exposure.tables, undefined, 3),
      ],
    })),
  );
}
