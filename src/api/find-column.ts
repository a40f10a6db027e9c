import type { Graph, GraphColumn } from '../graph/model.js';
import { REST } from '../lineage/model.js';
import { nearest } from '../project/nearest.js';
import { UsageError } from '../project/usage-error.js';
import { groupBy } from '../graph/collections.js';
import { figure } from '../report/words.js';
import { folded, isSlip, TableNames } from './typed-names.js';

const LISTED = 8;
const GUESSES = 5;

/** The id of the column that a user typed: in any letter case, without leading qualifiers, or by its table's alias. */
export function findColumn(graph: Graph, typed: string): string {
  if (graph.columns.has(typed)) return typed;
  const tables = new TableNames(graph.tables);
  const wanted = folded(typed);
  const dot = wanted.lastIndexOf('.');
  const name = wanted.slice(dot + 1);
  const holders = dot < 0 ? [...graph.tables.values()] : tables.called(wanted.slice(0, dot));
  const named = holders.flatMap((table) => table.columns.filter((column) => folded(column.name) === name));
  const found = named.some((column) => !column.dropped) ? named.filter((column) => !column.dropped) : named;
  const [first] = found;
  if (first && found.length === 1) return first.id;
  if (first) throw new UsageError(`"${typed}" could be several columns. Name one:${listed(found)}`);
  const ofTable = tables.called(typed).flatMap((table) => table.columns);
  if (ofTable.length > 0) throw new UsageError(`"${typed}" is a table. Name one of its columns:${listed(ofTable)}`);

  const [table, rival] = dot < 0 ? [] : holders;
  const passesOn = (star: GraphColumn): boolean =>
    star.name === REST && star.incoming.length + star.outgoing.length > 0;
  if (!rival && table?.columns.some(passesOn) && !isSlip(name, table.columns)) return `${table.id}.${name}`;
  throw new UsageError(`There is no column "${typed}". ${advice([...graph.columns.values()], wanted)}`);
}

function advice(columns: readonly GraphColumn[], wanted: string): string {
  const parts = wanted.split('.');
  const named = columns.filter(({ name }) => name !== REST);
  const byEnding = groupBy(named, ({ id }) => id.toLowerCase().split('.').slice(-parts.length).join('.'));
  const near = nearest(wanted, byEnding.keys(), GUESSES).flatMap((ending) => byEnding.get(ending) ?? []);
  const guesses = near.length > 0 ? near : named.filter(({ name }) => name.toLowerCase() === parts.at(-1));
  return guesses.length > 0 ? `The nearest:${listed(guesses)}` : '`lineage-guard lineage --columns` lists them all.';
}

function listed(columns: readonly GraphColumn[]): string {
  const lines = columns.slice(0, LISTED).map(({ id }) => `\n  ${id}`);
  return lines.join('') + (columns.length > LISTED ? `\n  …and ${figure(columns.length - LISTED)} more` : '');
}
