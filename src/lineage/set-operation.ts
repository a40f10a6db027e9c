import type { SetOperation } from '../sql/tree.js';
import { alignByPosition, valueOfSlot } from './align.js';
import type { Context } from './context.js';
import { node, unordered } from './logic.js';
import { unionWidth } from './problems.js';
import { Relation } from './relation.js';
import { decide, type Rows } from './rows.js';
import { either, opaque, restField, struct, uncertain, unite, valueInRest, type Field, type Value } from './value.js';

/** For each output column, the fields of one arm that may land in it. */
type Slots = readonly (readonly Field[])[];

export function combineArms(operation: SetOperation, arms: readonly Relation[], context: Context): Relation {
  const [first] = arms;
  if (!first) throw new Error('a set operation has no sides');
  const columns = operation.byName ? allNames(arms) : first.visible;
  const slots = arms.map((arm) =>
    operation.byName ? slotsByName(columns, arm) : slotsByPosition(columns, arm, operation, context),
  );
  const givers = operation.operator === 'except' ? slots.slice(0, 1) : slots;
  const fields = columns.map((column, index) =>
    uniteColumn(
      column,
      givers.map((arm) => arm[index] ?? []),
      operation.operator,
    ),
  );
  const origins = [...new Set(arms.flatMap((arm) => arm.traits.origins ?? []))];
  const element = first.traits.element && struct(fields);
  return new Relation(fields, combinedRows(operation, arms, slots), { origins, element });
}

function slotsByPosition(columns: readonly Field[], arm: Relation, operation: SetOperation, context: Context): Slots {
  const { visible } = arm;
  const { slots, extra, mismatch } = alignByPosition(
    columns.map((column) => column.rest !== undefined),
    visible,
  );
  if (mismatch) context.report(unionWidth(operation.operator, columns.length, visible.length, operation.start));
  // Nothing may be lost where the widths are only wrongly known.
  return extra.length > 0 && !mismatch ? slots.map((slot) => [...slot, ...extra]) : slots;
}

function allNames(arms: readonly Relation[]): Field[] {
  const columns = new Map<string, Field>();
  for (const arm of arms) for (const field of arm.visible) if (!columns.has(field.name)) columns.set(field.name, field);
  return [...columns.values()];
}

function slotsByName(columns: readonly Field[], arm: Relation): Slots {
  return columns.map(({ name, rest: open }) => {
    if (open) return arm.rests;
    const listed = arm.listed(name);
    if (listed.length > 0) return listed;
    return arm.rests.flatMap(({ rest }) =>
      rest && !rest.except.has(name) ? { name, value: valueInRest(rest, name) } : [],
    );
  });
}

function uniteColumn(column: Field, arms: Slots, operator: string): Field {
  const filled = arms.filter((slot) => slot.length > 0);
  if (!column.rest) {
    const values = filled.map((slot, index) => throughArm(valueOfSlot(slot), slot[0], `${operator} ${index + 1}`));
    return { name: column.name, unnamed: column.unnamed, span: column.span, value: unite(operator, values) };
  }
  const unlisted = filled.flat().map((field) => (field.rest ? field.value : uncertain(opaque(field.value))));
  const united = restField(unite(operator, unlisted), column.rest.certainty, (name) =>
    unite(
      operator,
      filled.map((slot) => namedInSlot(slot, name)),
    ),
  );
  return { ...united, span: column.span, rest: united.rest && { ...united.rest, except: column.rest.except } };
}

/** Arms of unknown width are taken to have their columns in the same order. */
function namedInSlot(slot: readonly Field[], name: string): Value {
  const listed = slot.find((field) => field.name === name);
  const unlisted = slot.flatMap(({ rest }) => (rest ? valueInRest(rest, name) : []));
  return listed?.value ?? (unlisted.length > 0 ? either(unlisted) : valueOfSlot(slot));
}

/** Keeps each arm's own text within reach, to show which one changed. */
function throughArm(value: Value, field: Field | undefined, relation: string): Value {
  return field?.span ? { ...value, via: [{ relation, column: field.name, span: field.span, from: value.via }] } : value;
}

function combinedRows({ operator, all }: SetOperation, arms: readonly Relation[], slots: readonly Slots[]): Rows {
  const sources = arms.map((arm) => arm.rows);
  const label = all ? `${operator} all` : operator;
  if (label === 'union all')
    return decide(sources, { kind: 'set', logic: node(`${label} of ${arms.length}`), values: [] });
  const columns = (slots[0] ?? []).map((_, index) =>
    slots.flatMap((arm) => arm[index] ?? []).map((field) => field.value),
  );
  const logic = unordered(
    label,
    columns.map((values) =>
      node(
        'column',
        values.map((value) => value.logic),
      ),
    ),
  );
  return decide(sources, { kind: operator === 'union' ? 'distinct' : 'set', logic, values: columns.flat() });
}
