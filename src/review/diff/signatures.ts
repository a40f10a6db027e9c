import { ensure, groupBy, reachable, unique } from '../../graph/collections.js';
import type { GraphColumn, GraphStatement, GraphTable, TableWrite } from '../../graph/model.js';
import { Fingerprints, foldLogic, type Logic, type LogicLeaf } from '../../lineage/logic.js';
import { REST } from '../../lineage/model.js';
import { isPresent } from '../presence.js';
import { onBothSides } from '../sides.js';
import type { Pairing } from './pairing.js';

/** Numbers the logic of a statement. Equal numbers mean equal logic, on either side. */
export type Printer = (logic: Logic, statement: GraphStatement) => number;

interface Step {
  readonly write: TableWrite;
  readonly order?: number;
}

/** Says what a column or a table's rows are computed from, in terms that hold on both sides. */
export class Signatures {
  private readonly prints = new Fingerprints();
  /** The sides may share a statement's logic, and yet mean other tables by its names. */
  private readonly translated = onBothSides(() => new Map<Logic, Logic>());
  private readonly inlined = new Map<GraphColumn | GraphTable, Logic>();
  private readonly steps = new Map<GraphTable, Map<GraphStatement, Step>>();
  private readonly tablesByStatement = new Map<GraphStatement, Map<string, GraphTable>>();

  constructor(private readonly pairing: Pairing) {}

  readonly print: Printer = (logic, statement) => this.prints.of(this.common(logic, statement));

  /** A temporary table that only one side has is a step of its readers' own logic, as a CTE is. */
  inlineUnpairedTemporaries(): void {
    const { base, head } = this.pairing.graphs;
    for (const [graph, other] of [
      [base, head],
      [head, base],
    ] as const) {
      for (const table of unique(graph.statements.flatMap((statement) => statement.writes))) {
        const replaced = other.tables.get(table.name)?.defined && graph.tables.get(table.name) !== table;
        if (table.role === 'temporary' && !this.pairing.tables.other(table) && !replaced) this.inline(table);
      }
    }
  }

  /** Two statements that add rows with the same logic count once; two that change rows do not. */
  ofColumn(column: GraphColumn, print = this.print): string {
    const left = column.name === REST ? column.incoming.flatMap((edge) => edge.except ?? []) : [];
    const values = column.definitions.map(({ logic, statement }) => ({
      number: print(logic, statement),
      repeats: statement.type === 'update' || statement.type === 'merge',
    }));
    const numbers = (repeats: boolean): number[] =>
      values.flatMap((own) => (own.repeats === repeats ? own.number : []));
    return [...[...unique(numbers(false)), ...numbers(true)].sort((a, b) => a - b), ...unique(left).sort()].join();
  }

  /** For a table that several statements write: which value goes with which rows, and at which step. */
  ofColumnByStep(column: GraphColumn, print = this.print): string {
    const steps = ensure(this.steps, column.table, () => stepsOf(column.table));
    const values = column.definitions.map(({ logic, statement }) => {
      const { write, order } = steps.get(statement) ?? {};
      return `${print(logic, statement)}:${write?.rows && print(write.rows, statement)}:${order}`;
    });
    return `${this.ofColumn(column, print)};${values.sort().join()}`;
  }

  ofRows(table: GraphTable, print = this.print): string {
    const describe = (write: TableWrite): string =>
      `${addsRows(write) ? 'add' : write.mode} ${write.rows && print(write.rows, write.statement)}`;
    return byFile(table.writes.filter(decidesRows))
      .flatMap((own) => (own.every(addsRows) ? own.map(describe) : own.map(describe).join(' then ')))
      .sort()
      .join();
  }

  /** Everything but the names. */
  ofTable(table: GraphTable): string {
    const columns = table.columns.filter((column) => isPresent(column) && (!column.implied || column.name === REST));
    return [this.ofRows(table), ...columns.map((column) => this.ofColumn(column)).sort()].join(';');
  }

  /**
   * An unqualified `x` over two unknown tables is a choice. Where either side names one of the
   * candidates outright, that is the one, so qualifying the column is no change.
   */
  settling(tables: readonly GraphTable[]): Printer {
    const roots = tables.flatMap((table) => [
      ...table.writes.flatMap(({ rows, statement }) => (rows ? this.common(rows, statement) : [])),
      ...table.columns.flatMap((column) => column.definitions.map((own) => this.common(own.logic, own.statement))),
    ]);
    const outright = reachable(roots, (logic) => ('op' in logic && !logic.choice ? logic.args : []));
    const certain = new Set([...outright].map((logic) => this.prints.of(logic)));
    const done = new Map<Logic, Logic>();
    const settle = (logic: Logic, args: Logic[]): Logic => {
      if (!('op' in logic)) return logic;
      const [named, rival] = logic.choice ? args.filter((arg) => certain.has(this.prints.of(arg))) : [];
      if (named && !rival) return named;
      return args.every((arg, index) => arg === logic.args[index]) ? logic : { ...logic, args };
    };
    return (logic, statement) => this.prints.of(foldLogic(this.common(logic, statement), done, settle));
  }

  private inline(table: GraphTable): void {
    const [only, second] = table.writes.filter((write) => write.rows);
    if (!only?.rows || second) return;
    this.inlined.set(table, this.common(only.rows, only.statement));
    for (const column of table.columns) {
      const [definition] = column.definitions;
      if (definition) this.inlined.set(column, this.common(definition.logic, definition.statement));
    }
  }

  /** The logic with each table and column under the name that both sides share. */
  private common(root: Logic, statement: GraphStatement): Logic {
    const side = statement.writes.every((table) => this.pairing.sideOf(table) === 'base') ? 'base' : 'head';
    return foldLogic(root, this.translated[side], (logic, args) =>
      'op' in logic ? { ...logic, args } : this.commonLeaf(logic, statement),
    );
  }

  private commonLeaf(leaf: LogicLeaf, statement: GraphStatement): Logic {
    const { pairing } = this;
    const [column, rival] = leaf.column ? statement.columnsNamed({ table: leaf.table, column: leaf.column }) : [];
    if (column && !rival) {
      return this.inlined.get(column) ?? { table: pairing.tableKey(column.table), column: pairing.nameKey(column) };
    }
    const table = ensure(this.tablesByStatement, statement, () => tablesById(statement)).get(leaf.table);
    if (!table) return leaf;
    const inlined = this.inlined.get(table);
    if (!inlined) return { ...leaf, table: pairing.tableKey(table) };
    const unlisted = table.columns.find(({ name }) => name === leaf.column);
    return leaf.column === undefined ? inlined : ((unlisted && this.inlined.get(unlisted)) ?? leaf);
  }
}

function tablesById({ reads, writes }: GraphStatement): Map<string, GraphTable> {
  const tables = [...writes, ...reads];
  return new Map([
    ...tables.flatMap((table) => [...table.formerIds, table.name].map((id) => [id, table] as const)),
    ...tables.map((table) => [table.id, table] as const),
  ]);
}

function addsRows({ mode }: TableWrite): boolean {
  return mode === 'create' || mode === 'insert' || mode === 'export';
}

/** An `UPDATE` of every row changes only values. */
export function decidesRows({ rows, mode, clauses }: TableWrite): boolean {
  return rows !== undefined && (mode !== 'update' || clauses.some((clause) => !clause.perValue));
}

function byFile(writes: readonly TableWrite[]): TableWrite[][] {
  return [...groupBy(writes, (write) => write.statement.file).values()];
}

/** Statements that only add rows have no order. Within a file, those that change rows do. */
function stepsOf(table: GraphTable): Map<GraphStatement, Step> {
  const steps = byFile(table.writes.filter((write) => write.rows)).flatMap((own) =>
    own.map((write, index) => [write.statement, { write, order: addsRows(write) ? undefined : index }] as const),
  );
  return new Map(steps);
}
