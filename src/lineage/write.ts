import type { Context } from './context.js';
import type { TrackedInput } from './inputs.js';
import { REST, type Input, type OutputColumn, type Write } from './model.js';
import { starOverSeveral, starOverUnknown } from './problems.js';
import type { Relation } from './relation.js';
import { explainRows, type Rows } from './rows.js';
import { unite, type Field } from './value.js';

function plainInput(
  { table, column, path, except, kind, form, uncertain, cleared }: TrackedInput,
  keepCleared: boolean,
): Input {
  return {
    table,
    column,
    kind,
    form,
    ...(path && { path }),
    ...(except && { except }),
    ...(uncertain && { uncertain }),
    ...(cleared && keepCleared && { cleared }),
  };
}

export function outputColumn({ name, unnamed, value, span }: Field): OutputColumn {
  const { mark, logic, via, definition } = value;
  return {
    name,
    unnamed,
    // Where the column itself says `[pii: false]`, its edges need not say so again.
    inputs: value.inputs.map((input) => plainInput(input, mark?.pii !== false)),
    logic,
    mark,
    holdsPii: mark?.pii === undefined ? value.holdsPii : undefined,
    span: span ?? definition,
    definition,
    via,
  };
}

/** One field for each name, where several assignments or stars fill the same column. */
function byName(fields: readonly Field[]): Field[] {
  const groups = new Map<string, Field[]>();
  for (const field of fields) {
    const group = groups.get(field.name);
    if (group) group.push(field);
    else groups.set(field.name, [field]);
  }
  return [...groups.values()].flatMap((group) =>
    group.slice(0, 1).map((first) => ({
      ...first,
      value: unite(
        'any of',
        group.map((field) => field.value),
      ),
    })),
  );
}

/** A table cannot have two columns of one name, so later ones get a number, as DuckDB gives them. */
export function withUniqueNames(fields: readonly Field[]): Field[] {
  const taken = new Set(fields.map((field) => field.name));
  const repeats = new Map<string, number>();
  return fields.map((field) => {
    let count = repeats.get(field.name);
    repeats.set(field.name, count ?? 0);
    if (count === undefined || field.rest) return field;
    do count += 1;
    while (taken.has(`${field.name}_${count}`));
    repeats.set(field.name, count);
    return { ...field, name: `${field.name}_${count}`, unnamed: true };
  });
}

export function buildWrite(
  target: Pick<Write, 'table' | 'mode' | 'byPosition'>,
  fields: readonly Field[],
  rows: Rows,
): Write {
  const { clauses, tables } = explainRows(
    rows,
    fields.flatMap((field) => field.value.subqueries ?? []),
  );
  return { ...target, columns: byName(fields).map(outputColumn), rows: rows.logic, clauses, rowSources: tables };
}

/** Stars are worth a word only where they reach a table. */
export function reportStars({ visible, traits }: Relation, context: Context): void {
  const unlisted = visible.filter((field) => field.rest);
  const unknown = unlisted.flatMap(({ value }) =>
    value.inputs.filter((input) => input.column === REST).map((input) => input.table),
  );
  if (unknown.length > 0) context.report(starOverUnknown([...new Set(unknown)], unlisted[0]?.span?.start));
  if (traits.wideStar === undefined) return;
  const seen = new Set<string>();
  const repeated = visible
    .filter(({ name, rest }) => !rest && seen.size === seen.add(name).size)
    .map((field) => field.name);
  context.report(starOverSeveral([...new Set(repeated)], traits.wideStar));
}
