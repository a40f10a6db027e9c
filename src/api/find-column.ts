import type { Graph, GraphColumn } from '../graph/model.js';
import { REST } from '../lineage/model.js';
import { nearest } from '../project/nearest.js';
import { UsageError } from '../project/usage-error.js';
import { groupBy } from '../graph/collections.js';
import { figure } from '../report/words.js';

const LISTED = 8;
const GUESSES = 5;

/** The id of the column that a user typed: in any letter case, without leading qualifiers, or by its table's alias. */
export function findColumn(graph: Graph, typed: string): string {
  if (graph.columns.has(typed)) return typed;
  const columns = [...graph.columns.values()];
  const wanted = typed.toLowerCase().replace(/["`[\]]/g, '');
  const fits = (id: string): boolean => `.${id.toLowerCase()}`.endsWith(`.${wanted}`);
  const whole = columns.filter((column) => spellingsOf(column).includes(wanted));
  const found = whole.length > 0 ? whole : columns.filter((column) => spellingsOf(column).some(fits));
  const [first] = found;
  if (first && found.length === 1) return first.id;
  if (first) throw new UsageError(`"${typed}" could be several columns. Name one:${listed(found)}`);
  const ofTable = columns.filter(({ table }) => fits(table.id));
  if (ofTable.length > 0) throw new UsageError(`"${typed}" is a table. Name one of its columns:${listed(ofTable)}`);

  // Any name may hide behind the `*` of a table whose columns are not known.
  const dot = wanted.lastIndexOf('.');
  const star = graph.columns.get(`${wanted.slice(0, dot)}.${REST}`);
  const siblings = star?.table.columns.map(({ name }) => name).filter((name) => name !== REST) ?? [];
  const passedOn = star && star.incoming.length + star.outgoing.length > 0;
  if (passedOn && nearest(wanted.slice(dot + 1), siblings).length === 0) return wanted;
  throw new UsageError(`There is no column "${typed}". ${advice(columns, wanted)}`);
}

function spellingsOf({ table, name }: GraphColumn): string[] {
  return [table.id, ...table.aliases].map((spelling) => `${spelling}.${name}`.toLowerCase());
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
