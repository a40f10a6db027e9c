import { z } from 'zod';
import { compareText, groupBy, unique } from '../../../graph/collections.js';
import { compact } from '../../../graph/document/compact.js';
import type { DocumentColumn } from '../../../graph/document-model.js';
import { REST } from '../../../lineage/model.js';
import { UsageError } from '../../../project/usage-error.js';
import { count } from '../../../report/words.js';
import type { Lineage } from '../lineage.js';
import type { ToolArguments } from '../model.js';
import { columnsCalled, findSubject, findTable, type Subject, tablesCalled } from '../subject.js';
import { wordsOf } from '../words.js';
import { matching } from './matching.js';
import { columnEntry, listing, NAMED, noted, notesOn, PAGE, text, type Tool, type ToolResult } from './tool.js';

const existing = ({ document }: Lineage): DocumentColumn[] => document.columns.filter(({ dropped }) => !dropped);
const ending = (entries: readonly unknown[]): string => (entries.length > 0 ? ':' : '.');

export const searchColumns: Tool<'search_columns'> = {
  description: 'Finds columns by name; failing that, by description or tag.',
  example: 'Find columns named customer',
  input: z.strictObject({
    pattern: text('Words or part of a name; * stands for anything').optional(),
    tag: text('Only columns with this tag').optional(),
    table: text('Only in this table').optional(),
    ...PAGE,
  }),
  async run(args, context) {
    const lineage = await context.lineage();
    const { pattern, tag } = args;
    const table = args.table === undefined ? undefined : findTable(lineage, args.table).id;
    const pool = (table === undefined ? existing(lineage) : lineage.columnsOf(table)).filter(
      ({ name, tags }) => name !== REST && (!tag || tags.some((own) => own.toLowerCase() === tag.toLowerCase())),
    );
    const search = (words: string): DocumentColumn[] =>
      matching(lineage, pool, words, [
        ({ id, name }) => (words.includes('.') ? id : name),
        ({ description = '', tags }) => `${description} ${tags.join(' ')}`,
        ({ id }) => id,
      ]);
    const whole = pattern === undefined ? pool : search(pattern);
    const found = whole.length === 0 && pattern?.includes(' ') ? unique(wordsOf(pattern).flatMap(search)) : whole;
    const how = found.length > whole.length ? 'matching only part of' : 'matching';
    const terms = [pattern && `${how} "${pattern}"`, tag && `tagged ${tag}`, table && `in ${table}`];
    const headline = [count(found.length, 'column'), ...terms].filter(Boolean).join(' ') + ending(found);
    const result = listing(
      headline,
      found.map(columnEntry),
      (column) => noted(column.id, notesOn(column), column.description),
      args,
    );
    return { ...result, arguments: compact({ table }) };
  },
};

export const findPiiColumns: Tool<'find_pii_columns'> = {
  description:
    'The columns that hold PII, each with its source, and those suspected by name. Or those of one table, or one column.',
  example: 'Which columns contain PII?',
  input: z.strictObject({ ...NAMED, ...PAGE }),
  async run(args, context) {
    const lineage = await context.lineage();
    // Where a name fits several, all are worth a look.
    const namesakes = args.column !== undefined && args.table === undefined ? columnsCalled(lineage, args.column) : [];
    const layer = args.table !== undefined && args.column === undefined ? tablesCalled(lineage, args.table) : [];
    const isNamed = namesakes.length < 2 && layer.length < 2 && (args.column ?? args.table) !== undefined;
    const subject = isNamed ? findSubject(lineage, args) : undefined;
    const own = subject && (subject.column ? [subject.column] : lineage.columnsOf(subject.id));
    const several = [...namesakes, ...layer.flatMap(({ id }) => lineage.columnsOf(id))];
    const pool = own ?? (namesakes.length + layer.length > 0 ? several : existing(lineage));
    const [marked, suspected] = [pool.filter((column) => column.pii), pool.filter((column) => column.suspected)];
    const entries = [...marked, ...suspected].map((column) =>
      compact({ ...columnEntry(column), source: column.piiSource, form: column.piiForm }),
    );
    const scope = subject
      ? ` in ${subject.id}`
      : args.column
        ? ` called ${args.column}`
        : args.table
          ? ` in the ${layer.length} tables that fit "${args.table}"`
          : '';
    const doubts = suspected.length > 0 ? `, and ${suspected.length} suspected by name` : '';
    const headline = subject?.column
      ? `${subject.id} ${entries.length === 0 ? 'holds no PII' : marked.length > 0 ? 'holds PII' : 'may hold PII'}`
      : `${count(marked.length, 'PII column')}${scope}${doubts}`;
    const lineOf = (entry: (typeof entries)[number]): string =>
      noted(entry.id, [
        ...notesOn(entry),
        entry.source && entry.source !== entry.id && `${entry.form}, from ${entry.source}`,
      ]);
    return { ...listing(headline + ending(entries), entries, lineOf, args), arguments: subject?.named };
  },
};

type OwnerArguments = ToolArguments['get_owners'];

interface Owned {
  readonly id: string;
  readonly owner?: string;
}

export const getOwners: Tool<'get_owners'> = {
  description: 'Who owns a table or column, what one owner has, or all owners.',
  example: 'Who owns marts.daily_revenue?',
  input: z.strictObject({ ...NAMED, owner: text('List what this owner has').optional(), ...PAGE }),
  async run(args, context) {
    const lineage = await context.lineage();
    if ((args.column ?? args.table) !== undefined) return ownersOf(findSubject(lineage, args), args);
    const owned = ownedIn(lineage);
    if (args.owner !== undefined) return holdingsOf(lineage, args.owner, args);
    const owners = [...groupBy(owned, ({ owner = '' }) => owner)]
      .sort(([a], [b]) => compareText(a, b))
      .map(([owner, held]) => {
        const tableCount = held.filter(({ id }) => lineage.tables.has(id)).length;
        return { owner, tableCount, columnCount: held.length - tableCount };
      });
    const lineOf = (entry: (typeof owners)[number]): string =>
      `${entry.owner}: ${count(entry.tableCount, 'table')}, ${count(entry.columnCount, 'column')}`;
    return listing(count(owners.length, 'owner') + ending(owners), owners, lineOf, args);
  },
};

export function ownedIn(lineage: Lineage): Owned[] {
  return [...lineage.document.tables, ...existing(lineage)].flatMap(({ id, owner }) => (owner ? { id, owner } : []));
}

function holdingsOf(lineage: Lineage, typed: string, page: OwnerArguments): ToolResult {
  const owned = ownedIn(lineage);
  const known = unique(owned.map(({ owner = '' }) => owner));
  const owners = known.includes(typed) ? [typed] : matching(lineage, known, typed, [(owner) => owner]);
  if (owners.length === 0) throw new UsageError(`Nothing is owned by "${typed}". Ask for the owners to see them all.`);
  const held = owned.filter(({ owner = '' }) => owners.includes(owner));
  return listing(`Owned by ${owners.join(' or ')}:`, held, ({ id }) => id, page);
}

function ownersOf({ lineage, table, column, id, named }: Subject, page: OwnerArguments): ToolResult {
  const owner = (column ?? table).owner;
  const others = (column ? [table] : lineage.columnsOf(id)).filter((other) => other.owner && other.owner !== owner);
  const entries = [column ?? table, ...others].map((entry): Owned => compact({ id: entry.id, owner: entry.owner }));
  const headline = owner === undefined ? `No owner is named for ${id}.` : `${id} is owned by ${owner}.`;
  const result = listing(headline, entries, (entry) => `${entry.id}: ${entry.owner ?? 'no owner'}`, page);
  return { ...result, ...(others.length === 0 && { message: headline }), arguments: named };
}
