import type { Span } from '../sql/tree.js';
import { node, unordered, type Logic } from './logic.js';
import type { RowClause, RowEdgeKind } from './model.js';
import type { Value } from './value.js';

/** What decides the rows of a relation. */
export interface Rows {
  readonly logic: Logic;
  /** The real tables that they come from, subqueries aside. */
  readonly tables: ReadonlySet<string>;
  readonly parents: readonly Rows[];
  readonly clause?: RowClause;
  /** Set where a further filter may be folded into this one. */
  readonly filter?: { readonly base: Logic; readonly terms: readonly Logic[] };
}

export interface Decider {
  readonly kind: RowEdgeKind;
  /** The clause's own logic, apart from the rows that it applies to. */
  readonly logic: Logic;
  readonly values: readonly Value[];
  readonly span?: Span;
}

/** Keeps a long chain of filtering CTEs linear. */
const MOST_FOLDED_TERMS = 64;

export function singleRow(): Rows {
  return { logic: node('row'), tables: new Set(), parents: [] };
}

export function tableRows(table: string): Rows {
  return { logic: { table }, tables: new Set([table]), parents: [] };
}

function tablesOf(sources: readonly Rows[]): ReadonlySet<string> {
  const [first] = sources;
  if (first && sources.every((rows) => rows.tables === first.tables)) return first.tables;
  return new Set(sources.flatMap((rows) => [...rows.tables]));
}

export function shareTables(a: Rows, b: Rows): boolean {
  const [few, many] = a.tables.size <= b.tables.size ? [a.tables, b.tables] : [b.tables, a.tables];
  for (const table of few) if (many.has(table)) return true;
  return false;
}

/** The rows that a clause makes of its sources'. */
export function decide(sources: readonly Rows[], { kind, logic, values, span }: Decider, whole?: Logic): Rows {
  return {
    logic: whole ?? node(kind, [logic, ...sources.map((rows) => rows.logic)]),
    tables: tablesOf(sources),
    parents: [...sources, ...values.flatMap((value) => value.subqueries ?? [])],
    clause: {
      kind,
      logic,
      inputs: values.flatMap((value) => value.inputs),
      via: values.flatMap((value) => value.via),
      span,
    },
  };
}

/** Two filters in a row are one, so moving a condition into a CTE is no change. */
export function filterRows(rows: Rows, condition: Value, span?: Span): Rows {
  const { logic } = condition;
  const earlier = rows.filter && rows.filter.terms.length < MOST_FOLDED_TERMS ? rows.filter : undefined;
  const terms = [...(earlier?.terms ?? []), ...('op' in logic && logic.op === 'and' ? logic.args : [logic])];
  const base = earlier?.base ?? rows.logic;
  const whole = node('filter', [base, unordered('and', terms)]);
  return { ...decide([rows], { kind: 'filter', logic, values: [condition], span }, whole), filter: { base, terms } };
}

/** The rows as a window function saw them: a later filter is not the same as an earlier one. */
export function sealed(rows: Rows): Rows {
  return rows.filter ? { ...rows, filter: undefined } : rows;
}

export function distinctOver(kind: RowEdgeKind, label: string, values: readonly Value[], span?: Span): Decider {
  return {
    kind,
    logic: unordered(
      label,
      values.map((value) => value.logic),
    ),
    values,
    span,
  };
}

/** Every clause and table behind the rows, and behind the subqueries that only compute values. */
export function explainRows(rows: Rows, perValue: readonly Rows[]): { clauses: RowClause[]; tables: string[] } {
  const seen = new Set<Rows>();
  const clauses = new Set<RowClause>();
  const tables = new Set<string>();
  const collect = (roots: readonly Rows[]): RowClause[] => {
    const known = clauses.size;
    const stack = [...roots];
    for (let next = stack.pop(); next; next = stack.pop()) {
      if (seen.has(next)) continue;
      seen.add(next);
      if (next.clause) clauses.add(next.clause);
      if (next.parents.length === 0) for (const table of next.tables) tables.add(table);
      for (const parent of next.parents) stack.push(parent);
    }
    return [...clauses].slice(known).sort((a, b) => (a.span?.start ?? 0) - (b.span?.start ?? 0));
  };
  const own = collect([rows]).map(withPlainInputs);
  const nested = collect(perValue).map((clause) => ({ ...withPlainInputs(clause), perValue: true }));
  return { clauses: [...own, ...nested], tables: [...tables] };
}

function withPlainInputs(clause: RowClause): RowClause {
  const inputs = new Map(clause.inputs.map(({ table, column }) => [`${table}\0${column}`, { table, column }]));
  return { ...clause, inputs: [...inputs.values()] };
}
