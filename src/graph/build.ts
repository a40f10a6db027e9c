import { analyseStatement } from '../lineage/analyse.js';
import type { LineageMemory } from '../lineage/memory.js';
import type { StatementLineage } from '../lineage/model.js';
import type { Dialect } from '../sql/dialect.js';
import { unscanned } from '../sql/limits.js';
import type { SqlReader } from '../sql/reader.js';
import type { TableName } from '../sql/tree.js';
import { Allowance } from './allowance.js';
import { StepCatalog, type Surroundings } from './apply/catalog.js';
import { finishTables } from './apply/finish.js';
import { recordStatement } from './apply/record.js';
import { toIssue } from './apply/statement.js';
import { Tables } from './apply/tables.js';
import { compareText } from './collections.js';
import { GraphDraft, type StatementDraft } from './draft.js';
import type { ColumnLookup } from './listings.js';
import type { Graph, GraphStatement, Issue } from './model.js';
import { finalBinding } from './plan/binding.js';
import { keyOf, type PlannedScript, type Step } from './plan/model.js';
import { Order } from './plan/order.js';
import { Plan } from './plan/plan.js';
import { MUST, type Need, perform, Task } from './plan/schedule.js';
import { releaseQuery, StepReader } from './plan/steps.js';
import { resolveStars } from './stars.js';
import type { CatalogSoFar, TableDeclaration, Unit } from './unit.js';
import { validate } from './validate.js';

export interface BuildOptions {
  readonly reader: SqlReader;
  /** One memory and one reader for two graphs let them share their work. */
  readonly memory?: LineageMemory;
  readonly dialect: Dialect;
  /** Names of functions that stop PII. */
  readonly masks?: Iterable<string>;
  readonly defaultSchema?: string;
  readonly provider?: ColumnLookup;
  /** Issues from loading the project, which the graph passes on. */
  readonly issues?: readonly Issue[];
  /** Is handed the resolver's own result for each statement, which the graph does not keep. */
  readonly onAnalysed?: (statement: GraphStatement, lineage: StatementLineage) => void;
}

/** Look-ups that planning did not foresee nest on the call stack. Deeper than this, a table is taken as it stands. */
const DEEPEST_LOOKUP = 200;

/** `units` come in file order, which decides only when `ALTER`, `DROP` and migrations apply. */
export function buildGraph(units: readonly Unit[], options: BuildOptions): Graph {
  return new Build(units, options).run();
}

class Build {
  private readonly graph: GraphDraft;
  private readonly plan: Plan;
  private readonly tables: Tables;
  private readonly order: Order;
  private readonly steps: StepReader;
  private readonly around: Surroundings;
  private readonly masks: ReadonlySet<string>;
  private readonly scripts = new Map<Unit, PlannedScript[]>();
  private readonly statements = new Map<Step, StatementDraft>();
  private readonly allowance = new Allowance();
  private lookups = 0;

  constructor(
    private readonly units: readonly Unit[],
    private readonly options: BuildOptions,
  ) {
    const { dialect, reader } = options;
    const schema = options.defaultSchema?.split('.').map((part) => dialect.foldTable(part));
    this.graph = new GraphDraft(dialect.name, schema && keyOf(schema));
    this.graph.issues = [...(options.issues ?? [])];
    this.plan = new Plan({ database: schema?.at(-2), schemas: schema?.slice(-1) ?? [] });
    this.tables = new Tables(this.plan, options.provider);
    this.order = new Order(this.plan, {
      analyse: (step) => this.analyse(step),
      settle: (table) => this.tables.settle(table),
    });
    this.steps = new StepReader(reader, this.plan.scope);
    this.masks = new Set([...(options.masks ?? [])].map((name) => name.toLowerCase()));
    this.around = {
      plan: this.plan,
      tables: this.tables,
      prepare: (binding, step) => this.now(() => this.order.toMeet(binding, step)),
    };
  }

  run(): Graph {
    const deferred = this.units.filter((unit) => unit.deferred);
    const declarations = this.units.flatMap((unit) => [
      ...(unit.declares ?? []),
      ...(unit.deferred ? [] : this.produce(unit)),
    ]);
    const scripts = [...this.scripts.values()].flat();
    this.plan.add(scripts, declarations, deferred);
    const producers = new Map(deferred.map((unit) => [unit, this.producer(unit)]));
    this.order.add(scripts);
    for (const unit of this.units) {
      perform(new Task(() => this.toAnalyse(unit, producers.get(unit))));
    }
    return this.finish();
  }

  private *toAnalyse(unit: Unit, producer?: Task): Iterable<Need> {
    if (producer) yield [producer, MUST];
    for (const script of this.scripts.get(unit) ?? [])
      for (const step of script.steps) yield [this.order.task(step), MUST];
  }

  /** The task that produces a deferred unit and plans its scripts. */
  private producer(unit: Unit): Task {
    const task = new Task(
      () => this.toRead(unit.deferred?.dependsOn ?? []),
      () => {
        const declarations = this.produce(unit);
        const scripts = this.scripts.get(unit) ?? [];
        this.plan.add(scripts, declarations, []);
        this.order.add(scripts);
      },
    );
    for (const table of unit.deferred?.builds.flatMap((name) => this.plan.tablesOf(name)) ?? [])
      table.producers.push(task);
    return task;
  }

  private *toRead(names: readonly TableName[]): Iterable<Need> {
    for (const name of names) for (const table of this.plan.tablesOf(name)) yield* this.order.toRead(table);
  }

  private produce(unit: Unit): readonly TableDeclaration[] {
    const production = unit.produce(this.catalogFor(unit));
    const scripts = production.scripts.map((script) => this.steps.read(unit, script));
    this.scripts.set(unit, scripts);
    const stray = scripts.flatMap((script) => script.strayMarks.map((problem) => toIssue(script, problem)));
    for (const issue of [...(production.issues ?? []), ...stray]) this.graph.issues.push(issue);
    if (production.opaque) this.graph.opaqueFiles.add(unit.file);
    return production.declares ?? [];
  }

  private catalogFor(unit: Unit): CatalogSoFar {
    return {
      read: (sql) => this.options.reader.read(sql, unit.dialect),
      table: (name) => {
        if (!unit.deferred) return this.tables.view(keyOf(name), [], 'read').shape;
        this.now(() => this.toRead([name]));
        return this.tables.view(keyOf(name), this.plan.tablesOf(name).map(finalBinding), 'read').shape;
      },
    };
  }

  private now(needs: () => Iterable<Need>): void {
    if (this.lookups >= DEEPEST_LOOKUP) return;
    this.lookups++;
    perform(new Task(needs));
    this.lookups--;
  }

  private analyse(step: Step): void {
    const { script } = step;
    const { file } = script.unit;
    const refusal = this.allowance.refusal(file);
    // One line says so for all the statements that are left.
    const parsed = refusal ? { ...step.parsed, tree: { ...unscanned(refusal), start: 0 } } : step.parsed;
    const catalog = new StepCatalog(step, this.around);
    const options = { dialect: script.unit.dialect, text: script.text.text, masks: this.masks };
    const { memory } = this.options;
    const lineage = memory
      ? memory.analyse(parsed, catalog, options, script.variables)
      : analyseStatement(parsed, catalog, options, script.variables);
    this.allowance.charge(file, lineage.cost);
    if (lineage.pastLimit) this.graph.opaqueFiles.add(file);
    const statement = recordStatement(step, lineage, catalog, this.around);
    this.statements.set(step, statement);
    this.graph.statements.push(statement);
    this.options.onAnalysed?.(statement, lineage);
    releaseQuery(step);
  }

  private finish(): Graph {
    const { graph, plan } = this;
    for (const exposure of this.units.flatMap((unit) => unit.exposures ?? [])) {
      const tables = exposure.tables.flatMap((name) => plan.tablesOf(name));
      for (const table of tables) table.used = true;
      graph.exposures.push({ ...exposure, tables: tables.map((table) => table.draft) });
    }
    validate(plan, finishTables(graph, plan, this.tables), this.statements);
    resolveStars(graph);
    graph.issues = inOrder([...graph.issues, ...graph.statements.flatMap((statement) => statement.issues)]);
    return graph;
  }
}

function inOrder(issues: readonly Issue[]): Issue[] {
  const distinct = new Map(
    issues.map((issue) => [[issue.file, issue.line, issue.code, issue.message].join('\0'), issue]),
  );
  return [...distinct.values()].sort((a, b) => compareText(a.file, b.file) || a.line - b.line);
}
