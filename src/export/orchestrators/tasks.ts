import { ensure, groupBy, unique } from '../../graph/collections.js';
import { components } from '../../graph/components.js';
import { UsageError } from '../../project/usage-error.js';
import type { Plan, Statement, Step } from '../../run/model.js';
import { shapeOf } from '../../run/shape.js';
import type { Dialect } from '../../sql/dialect.js';
import { nameTasks } from './task-names.js';

/** What an orchestrator runs in one go, on one connection. */
export interface Task {
  /** An identifier in Python and in every orchestrator. */
  readonly name: string;
  readonly files: readonly string[];
  readonly statements: readonly Statement[];
  /** Its statements can share a transaction, so that a retry does not repeat half of them. */
  readonly atomic: boolean;
  /** Names of earlier tasks, without those that another of them needs anyway. */
  readonly needs: readonly string[];
}

/** What DuckDB forgets with its process. Every later task sends it again. */
const FORGOTTEN = /^(?:install|force|load|attach|detach|pragma|create secret)$/;
const TRANSACTIONAL =
  /^(?:(?:create|drop) (?:table|view|schema)|insert|update|delete|merge|truncate|with|select|comment|set|use)$/;

/** Joins a plan's steps into tasks: one for each session, and one for each table of a file. */
export function tasksOf(plan: Plan, dialect: Dialect): Task[] {
  const verbs = new Map<Statement, string>();
  const verbOf = (statement: Statement): string => ensure(verbs, statement, () => shapeOf(statement.sql, dialect).verb);
  const preludes = new Map<Step, readonly Statement[]>();
  const needs = new Map<Step, Step[]>();
  let prelude: readonly Statement[] = [];
  for (const step of plan.steps) {
    needs.set(step, unique(step.needs.flatMap((need) => (preludes.has(need) ? need : (needs.get(need) ?? [])))));
    if (FORGOTTEN.test(verbOf(step.statements[0]))) prelude = [...prelude, ...step.statements];
    else preludes.set(step, prelude);
  }
  const groups = grouped([...preludes.keys()], needs);
  const names = nameTasks(groups, verbOf);
  const direct = directNeeds(groups, needs);
  return groups.map((steps, index) => {
    const own = steps.flatMap((step) => step.statements);
    const all = unique(steps.flatMap((step) => [...(preludes.get(step) ?? []), ...step.settings, ...step.statements]));
    return {
      name: names[index] ?? '',
      files: unique(own.map(({ file }) => file)),
      statements: all,
      atomic: own.length > 1 && all.every((statement) => TRANSACTIONAL.test(verbOf(statement))),
      needs: (direct[index] ?? []).map((need) => names[need] ?? ''),
    };
  });
}

/** Each group comes after those that it needs. */
function grouped(steps: readonly Step[], needs: ReadonlyMap<Step, readonly Step[]>): Step[][] {
  const circlesBy = (keyOf: (step: Step) => unknown): Step[][][] => {
    const groups = groupBy(steps, keyOf);
    const next = (group: Step[]): Step[][] =>
      group.flatMap((step) => needs.get(step) ?? []).map((need) => groups.get(keyOf(need)) as Step[]);
    return components(groups.values(), next);
  };
  const usualKey = ({ session, table, statements: [{ file }] }: Step): string =>
    JSON.stringify(session === undefined ? [file, table] : [session]);
  // Groups that need each other are taken apart. A session cannot be, so it takes in what it surrounds.
  const circling = new Set(circlesBy(usualKey).flatMap((circle) => (circle.length > 1 ? circle.flat() : [])));
  const positions = new Map(steps.map((step, position) => [step, position]));
  return circlesBy((step) => (circling.has(step) && step.session === undefined ? step : usualKey(step))).map(
    (circle) => {
      const merged = circle.flat().sort((a, b) => (positions.get(a) ?? 0) - (positions.get(b) ?? 0));
      refuseMixedSettings(merged);
      return merged;
    },
  );
}

function refuseMixedSettings(steps: readonly Step[]): void {
  const files = unique(steps.map(({ statements }) => statements[0].file));
  const setting = steps.find(({ settings }) => settings.length > 0)?.settings[0];
  if (!setting || files.length === 1) return;
  throw new UsageError(
    `${files.join(' and ')} wait for each other while a temporary table or variable is in use, so they must be one task. ` +
      `The setting at ${setting.file}:${setting.line} would then hold for all of them. Split the file, or qualify its names.`,
  );
}

/** The transitive reduction, by index. A bit of `above` stands for each task that one comes after. */
function directNeeds(groups: readonly (readonly Step[])[], needs: ReadonlyMap<Step, readonly Step[]>): number[][] {
  const indexes = new Map(groups.flatMap((steps, index) => steps.map((step) => [step, index] as const)));
  const above: bigint[] = [];
  return groups.map((steps, index) => {
    const all = unique(steps.flatMap((step) => needs.get(step) ?? []).map((need) => indexes.get(need) ?? index));
    const others = all.filter((need) => need !== index).sort((a, b) => a - b);
    const implied = others.reduce((bits, need) => bits | (above[need] ?? 0n), 0n);
    above.push(others.reduce((bits, need) => bits | (1n << BigInt(need)), implied));
    return others.filter((need) => ((implied >> BigInt(need)) & 1n) === 0n);
  });
}
