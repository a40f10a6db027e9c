import { strayMarks } from '../../lineage/marks.js';
import { mentions } from '../../lineage/mentions.js';
import { ScriptVariables } from '../../lineage/variables.js';
import { lineFinder } from '../../sql/lines.js';
import type { SqlReader } from '../../sql/reader.js';
import type { ParsedStatement, Query } from '../../sql/tree.js';
import type { Script, Unit } from '../unit.js';
import type { PlannedScript, Scope, Step } from './model.js';
import { afterUse } from './scope.js';

/** Reads scripts into steps, numbering them in the order in which they are handed in. */
export class StepReader {
  private position = 0;
  private readonly counts = new Map<string, number>();
  private readonly lastOfUnit = new Map<Unit | 'migrations', Step>();

  constructor(
    private readonly reader: SqlReader,
    private readonly startingScope: Scope,
  ) {}

  read(unit: Unit, source: Script): PlannedScript {
    const parsed = source.parsed ?? this.reader.read(source.text, unit.dialect);
    const script: PlannedScript = {
      unit,
      source,
      strayMarks: strayMarks(parsed),
      text: { text: source.text, lineAt: source.lineAt ?? lineFinder(source.text) },
      variables: new ScriptVariables(),
      steps: [],
      locals: new Map(),
      lastChange: new Map(),
      lastWrite: new Map(),
    };
    let scope = this.startingScope;
    for (const statement of withGaps(parsed.statements, source.gaps ?? [])) {
      script.steps.push(this.step(script, statement, scope));
      if (statement.tree.kind === 'use') scope = afterUse(scope, statement.tree, unit.dialect.name);
    }
    return script;
  }

  private step(script: PlannedScript, parsed: ParsedStatement, scope: Scope): Step {
    const { unit } = script;
    const sequence = unit.migration ? 'migrations' : unit;
    const name = unit.id ?? unit.file;
    const count = (this.counts.get(name) ?? 0) + 1;
    const step: Step = {
      id: count === 1 ? name : `${name}#${count}`,
      script,
      parsed,
      position: this.position++,
      scope,
      previous: this.lastOfUnit.get(sequence),
      changes: [],
      callees: [],
      ...mentions(parsed.tree, unit.dialect),
    };
    if (parsed.firedBy) step.reads = [...step.reads, parsed.firedBy];
    this.counts.set(name, count);
    this.lastOfUnit.set(sequence, step);
    return step;
  }
}

const RELEASED: Query = { kind: 'query', body: { kind: 'values', rows: [] } };

/** Lets go of the bulk of an analysed step's tree. Later steps ask only what kind of statement it was. */
export function releaseQuery(step: Step): void {
  const { tree } = step.parsed;
  if (tree.kind === 'query') step.parsed = { ...step.parsed, tree: RELEASED };
  else if ('query' in tree && tree.query) step.parsed = { ...step.parsed, tree: { ...tree, query: RELEASED } };
}

/** Hands each gap to the statement that it stands in, or else to the next one, or to the last. */
function withGaps(
  statements: readonly ParsedStatement[],
  gaps: NonNullable<Script['gaps']>,
): readonly ParsedStatement[] {
  if (gaps.length === 0) return statements;
  const waiting = gaps.toSorted((a, b) => b.start - a.start);
  return statements.map((statement, index) => {
    const end = index === statements.length - 1 ? Infinity : statement.span.end;
    const own = waiting.splice(waiting.findLastIndex((gap) => gap.start > end) + 1).reverse();
    if (own.length === 0) return statement;
    return { ...statement, gaps: [...new Set([...(statement.gaps ?? []), ...own.map((gap) => gap.reason)])] };
  });
}
