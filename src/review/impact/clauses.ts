import { groupBy, unique } from '../../graph/collections.js';
import type { GraphRowClause, GraphStatement, GraphTable } from '../../graph/model.js';
import { differingSteps, type Excerpt, excerptOf } from '../diff/excerpts.js';
import { Links, type Pairing } from '../diff/pairing.js';
import { decidesRows } from '../diff/signatures.js';
import type { ChangedRows } from '../diff/structure.js';
import type { ClauseChange } from '../model.js';
import { isUnread } from '../presence.js';

interface Clause extends GraphRowClause {
  readonly statement: GraphStatement;
}

export const CLAUSE_NAMES: Record<ClauseChange['kind'], string> = {
  source: 'source',
  join: 'join',
  filter: 'filter',
  grouping: 'grouping',
  distinct: 'DISTINCT',
  limit: 'limit',
  set: 'set operation',
};

const MOST_CLAUSES = 20;
const MOST_NAMES = 8;

/** The filters, joins and groupings of a table that differ, each with its text before and after. */
export function changedClauses(pairing: Pairing, { base, head, print }: ChangedRows): ClauseChange[] {
  const [was, is] = [clausesOf(base), clausesOf(head)];
  const onlyIn = (own: readonly Clause[], other: readonly Clause[]): Map<ClauseChange['kind'], Clause[]> => {
    const known = groupBy(other, (clause) => print(clause.logic, clause.statement));
    const unmatched = own.filter((clause) => !known.get(print(clause.logic, clause.statement))?.pop());
    return groupBy(unmatched, (clause) => clause.kind);
  };
  const [gone, come] = [onlyIn(was, is), onlyIn(is, was)];
  const pairs = unique([...come.keys(), ...gone.keys()]).flatMap((kind) =>
    pairUp(gone.get(kind) ?? [], come.get(kind) ?? []).map((pair) => ({ kind, ...pair })),
  );
  const edited = pairs.filter(({ before, after }) => onOneLine(before) !== onOneLine(after));
  // A clause whose text stays differs by what it reads: a clause that is edited, or else a column of a CTE.
  const changes = (edited.length > 0 ? edited : pairs).slice(0, MOST_CLAUSES).map(({ kind, before, after }) => ({
    kind,
    before: before?.text,
    after: after?.text,
    ...(after && { file: after.file, line: after.line }),
    ...(edited.length === 0 && before && after && differingSteps([before.clause], [after.clause])),
  }));
  const distinct = [...groupBy(changes, ({ before, after }) => `${before}\0${after}`).values()];
  return [...changedSources(pairing, base, head), ...distinct.flatMap((alike) => alike.slice(0, 1))];
}

type Shown = Excerpt & { readonly clause: Clause };

/** Clauses of the same text go together, and the rest in their order. */
function pairUp(gone: readonly Clause[], come: readonly Clause[]): { before?: Shown; after?: Shown }[] {
  const [was = [], is = []] = [gone, come].map((side) => side.map((clause) => ({ ...textOf(clause), clause })));
  const links = new Links<Shown>();
  links.match({ base: was, head: is }, onOneLine);
  links.match({ base: was, head: is }, () => 'any');
  return [
    ...is.map((after) => ({ before: links.other(after), after })),
    ...was.flatMap((before) => (links.other(before) ? [] : { before })),
  ];
}

function onOneLine(excerpt: Excerpt | undefined): string | undefined {
  return excerpt?.text.replace(/\s+/g, ' ');
}

function clausesOf(table: GraphTable | undefined): Clause[] {
  return (table?.writes ?? []).flatMap(({ clauses, statement }) =>
    clauses.filter((clause) => !clause.perValue).map((clause) => ({ ...clause, statement })),
  );
}

function textOf({ span, statement, logic, inputs }: Clause): Excerpt {
  if (span) return excerptOf(statement, span);
  const label = 'op' in logic ? logic.op.toUpperCase() : '';
  const names = unique(inputs.map((column) => column.name));
  const text = names.length > 0 ? `${label} (${shortList(names)})` : label;
  return { text, file: statement.file, line: statement.line };
}

function changedSources(pairing: Pairing, base?: GraphTable, head?: GraphTable): ClauseChange[] {
  const sourcesOf = (table?: GraphTable): Map<string, string> =>
    new Map(table?.writes.flatMap((write) => write.rowSources).map((own) => [pairing.tableKey(own), own.id]));
  const [was, is] = [sourcesOf(base), sourcesOf(head)];
  const onlyIn = (own: Map<string, string>, other: Map<string, string>): string | undefined =>
    shortList([...own].flatMap(([key, id]) => (other.has(key) ? [] : id))) || undefined;
  const [before, after] = [onlyIn(was, is), onlyIn(is, was)];
  return before || after ? [{ kind: 'source', before, after, ...head?.place }] : [];
}

function shortList(names: readonly string[]): string {
  const more = names.length > MOST_NAMES ? ` and ${names.length - MOST_NAMES} more` : '';
  return names.slice(0, MOST_NAMES).join(', ') + more;
}

/** Says in a few words why a table's own rows may differ. */
export function ownReason({ base, head }: ChangedRows, clauses: readonly ClauseChange[]): string {
  if ([base, head].some((table) => table && isUnread(table))) return 'a statement that could not be read changed';
  const [was = 0, is = 0] = [base, head].map((table) => table?.writes.filter(decidesRows).length);
  if (was !== is) return `a statement that writes it was ${is > was ? 'added' : 'removed'}`;
  const kinds = unique(clauses.map(({ kind }) => CLAUSE_NAMES[kind]));
  if (kinds.length === 0) return 'the steps that decide its rows changed';
  return `its ${kinds.length > 1 ? `${kinds.slice(0, -1).join(', ')} and ${kinds.at(-1)}` : kinds[0]} changed`;
}
