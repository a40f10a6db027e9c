import type { Problem } from '../../lineage/model.js';
import type { ScriptVariables } from '../../lineage/variables.js';
import type { ParsedStatement, TableName } from '../../sql/tree.js';
import type { ScriptText } from '../model.js';
import type { Script, Unit } from '../unit.js';
import type { PlannedTable } from './table.js';

/** What `USE`, `search_path` and the default schema say at some point of a script. */
export interface Scope {
  readonly database?: string;
  readonly schemas: readonly string[];
}

export interface PlannedScript {
  readonly unit: Unit;
  readonly source: Script;
  /** Marks that stand beside no column. */
  readonly strayMarks: readonly Problem[];
  readonly text: ScriptText;
  readonly variables: ScriptVariables;
  readonly steps: Step[];
  /** The tables that it creates, under every name that they have had. */
  readonly locals: Map<string, Tenure<LocalTable>[]>;
  /** The position of its last `ALTER`, `DROP` or replacement of each table or name. */
  readonly lastChange: Map<PlannedTable | Slot, number>;
  readonly lastWrite: Map<PlannedTable, number>;
}

/** One statement at its place in file order. */
export interface Step {
  readonly id: string;
  readonly script: PlannedScript;
  /** Without its query, once it is analysed. */
  parsed: ParsedStatement;
  readonly position: number;
  readonly scope: Scope;
  /** The statement before it in its script, or in the migration before. */
  readonly previous?: Step;
  reads: readonly TableName[];
  readonly writes: readonly TableName[];
  readonly calls: readonly string[];
  /** The definitions of the project's own functions that it calls, also through one another. */
  callees: readonly Step[];
  /** The table that it creates. */
  creates?: LocalTable;
  /** The tables that it alters or drops. */
  readonly changes: PlannedTable[];
}

/** A table as the script that creates it knows it. */
export interface LocalTable {
  name: TableName;
  readonly formerNames: TableName[];
  readonly creates: [Step, ...Step[]];
  readonly alters: Step[];
  readonly drops: Step[];
  /** The statement that gave it its last name. */
  namedBy: Step;
  /** It takes the place of any older table of its name. */
  replaces: boolean;
  temporary: boolean;
  /** What the script put in its place. */
  successor?: LocalTable;
  table?: PlannedTable;
}

/** Who holds a name after some position; nobody, once the holder is renamed or dropped. */
export interface Tenure<T> {
  readonly since: number;
  readonly holder?: T;
  readonly by?: Step;
}

/** A name that outlasts scripts, with the tables that have held it. */
export interface Slot {
  readonly name: TableName;
  readonly key: string;
  /** A declaration fixes its name, as for a dbt model, so no other spelling takes its place. */
  firm: boolean;
  /** Only a declaration makes it known. Two such names are two tables. */
  described?: boolean;
  readonly aliases: Set<string>;
  readonly tenures: Tenure<PlannedTable>[];
  /** What readers get once its table has been renamed away. */
  ghost?: PlannedTable;
}

/** Before every statement. */
export const FROM_THE_START = -1;

export function keyOf(name: TableName): string {
  return name.join('.');
}

export function isMigration(step: Step): boolean {
  return step.script.unit.migration === true;
}
