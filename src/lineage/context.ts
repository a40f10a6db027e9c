import type { NameRules } from '../sql/dialect.js';
import type { Span, TableName } from '../sql/tree.js';
import { type Cost, excess, LINEAGE_LIMITS } from './limits.js';
import { Fingerprints } from './logic.js';
import { REST } from './model.js';
import type { Catalog, ColumnName, LineageOptions, Problem, StatementLineage, TableShape, Write } from './model.js';
import type { Relation } from './relation.js';
import type { Value } from './value.js';
import type { ScriptVariables, TableRead } from './variables.js';

const INPUTS_PER_STEP = 4;

/** What the analysis of one statement is given, and what it has found so far. */
export class Context {
  readonly rules: NameRules;
  readonly reads = new Set<string>();
  private readonly spellings = new Map<string, TableRead>();
  readonly writes: Write[] = [];
  readonly upstreamMarks: StatementLineage['upstreamMarks'][number][] = [];
  readonly gaps = new Set<string>();
  readonly fingerprints = new Fingerprints();
  /** The SQL functions whose bodies are being read. Their positions belong to other text. */
  readonly inlining: string[] = [];
  readonly cost: Cost = { steps: 0, size: 0 };
  pastLimit = false;
  private readonly references = new Map<string, ColumnName>();
  private readonly problems = new Map<string, Problem>();
  private silenced = 0;

  constructor(
    readonly catalog: Catalog,
    readonly options: LineageOptions,
    private readonly variables: ScriptVariables,
    /** In a procedure or trigger, a name that no table has may be a parameter. */
    readonly inRoutine: boolean,
    readonly firedBy?: TableName,
  ) {
    this.rules = options.dialect.names;
  }

  read(table: TableRead): TableShape {
    const shape = this.catalog.table(table.name, table.outside);
    this.cost.steps += shape.columns.length;
    this.reads.add(shape.id);
    this.spellings.set(shape.id, table);
    return shape;
  }

  target(name: TableName, outside?: boolean): TableShape {
    const shape = this.catalog.target(name, outside);
    this.cost.steps += shape.columns.length >> 2;
    return shape;
  }

  variable(name: string): Value | undefined {
    const variable = this.variables.get(name);
    for (const table of variable?.tables.values() ?? []) this.read(table);
    return variable?.value;
  }

  assign(name: string, value: Value): void {
    this.variables.assign(name, { value, tables: this.spellings });
  }

  step(count: number): void {
    this.cost.steps += count;
    if (this.cost.steps > LINEAGE_LIMITS.statementSteps) throw excess(this.cost, 'statement');
  }

  carry({ inputs }: Value): void {
    let steps = 1 + Math.floor(inputs.length / INPUTS_PER_STEP);
    for (const { path } of inputs) steps += path?.length ?? 0;
    this.step(steps);
  }

  /** Joining one more source copies the columns and tables so far. */
  join({ fields, traits }: Relation): void {
    this.step((fields.length >> 3) + (traits.origins?.length ?? 0));
  }

  /** For clauses where dialects allow more names than the resolver has in reach. */
  quietly<T>(work: () => T): T {
    this.silenced += 1;
    const result = work();
    this.silenced -= 1;
    return result;
  }

  place(span: Span | undefined): Span | undefined {
    return this.inlining.length === 0 ? span : undefined;
  }

  refer({ table, column }: ColumnName): void {
    if (column !== REST) this.references.set(`${table}\0${column}`, { table, column });
  }

  report(problem: Problem): void {
    const key = `${problem.code}\0${problem.subject}`;
    if (this.inlining.length === 0 && this.silenced === 0 && !this.problems.has(key)) this.problems.set(key, problem);
  }

  result(status: StatementLineage['status']): StatementLineage {
    for (const { columns } of this.writes) for (const { inputs } of columns) this.cost.size += 1 + inputs.length;
    return {
      status,
      reads: [...this.reads],
      writes: this.writes,
      references: [...this.references.values()],
      upstreamMarks: this.upstreamMarks,
      problems: [...this.problems.values()],
      cost: this.cost,
      pastLimit: this.pastLimit,
    };
  }
}
