import type { Expression, Pivot, SelectItem, Unpivot } from '../sql/tree.js';
import { evaluate, evaluateAll } from './expression.js';
import { ROLES } from './inputs.js';
import { stringOf } from './json.js';
import { node } from './logic.js';
import { naturalName } from './output-names.js';
import { Relation, withoutNames } from './relation.js';
import { decide, distinctOver } from './rows.js';
import type { Scope } from './scope.js';
import { resolveFrom } from './source.js';
import { expandStar } from './star.js';
import { combine, constant, opaque, restField, unite, withRole, type Field, type Value } from './value.js';
import { walk } from './walk.js';

/** The source's columns that the expressions name, which a pivot uses up. */
function namesIn(expressions: readonly Expression[], scope: Scope): string[] {
  const names: string[] = [];
  for (const expression of expressions) {
    walk(expression, (item) => {
      if (item.kind === 'column')
        names.push(item.parts[item.parts.length > 1 && scope.bindingNamed(item.parts.slice(0, 1)) ? 1 : 0] ?? '');
    });
  }
  return names;
}

function label({ value, aliases }: SelectItem): string {
  if (aliases?.[0] !== undefined) return aliases[0];
  if (value.kind === 'operation') return value.args.map((part) => label({ value: part })).join('_');
  return stringOf(value) ?? (value.kind === 'literal' ? value.text : (naturalName(value) ?? ''));
}

export function resolvePivot(pivot: Pivot, scope: Scope): Relation {
  const { dialect } = scope.context.options;
  const rows = resolveFrom([pivot.source], scope);
  const keys = evaluateAll(pivot.keys, scope);
  const used = namesIn([...pivot.keys, ...pivot.aggregates.map((item) => item.value)], scope);
  const groups =
    pivot.groupBy?.map((key): Field => ({ name: naturalName(key) ?? '', value: evaluate(key, scope) })) ??
    withoutNames(scope.starFields, used);
  for (const { real } of groups) if (real) scope.context.refer(real);

  const aggregates = pivot.aggregates.map((item) => ({ alias: item.aliases?.[0], value: evaluate(item.value, scope) }));
  if (aggregates.length === 0) aggregates.push({ alias: undefined, value: constant('count') });
  const cell = (name: string, values: readonly Value[]): Value =>
    combine(`pivot ${name}`, [...withRole(ROLES.same, values), ...withRole(ROLES.key, keys)]);
  const cells = (pivot.values ?? []).flatMap((item) =>
    aggregates.map(({ alias, value }): Field => {
      const parts = [label(item), ...(alias === undefined ? [] : [alias])];
      const name = dialect.foldColumn((dialect.names.pivotAggregateFirst ? parts.reverse() : parts).join('_'));
      return { name, value: cell(label({ value: item.value }), [value]), span: scope.context.place(item.span) };
    }),
  );
  // Dialects spell these names in many ways (`'a'`, `_1`, `a_sum`), so another spelling is no error.
  const all = aggregates.map(({ value }) => value);
  const others = {
    ...restField(opaque(cell('*', all)), 'guess', (name) => cell(name, all)),
    hidden: pivot.values !== undefined,
  };
  const grouped = decide(
    [rows],
    distinctOver(
      'grouping',
      'pivot',
      groups.map((field) => field.value),
    ),
  );
  return new Relation([...groups.map(({ name, value, rest }) => ({ name, value, rest })), ...cells, others], grouped);
}

export function resolveUnpivot(unpivot: Unpivot, scope: Scope): Relation {
  const rows = resolveFrom([unpivot.source], scope);
  const groups = unpivot.inputs.flatMap(({ value }): (readonly Field[])[] => {
    if (value.kind === 'star') return expandStar(value, scope).map((field) => [field]);
    const members = value.kind === 'operation' && value.operator === 'tuple' ? value.args : [value];
    return [members.map((member) => ({ name: namesIn([member], scope)[0] ?? '', value: evaluate(member, scope) }))];
  });
  const stacked = unpivot.valueColumns.map((name, index): Field => {
    const values = groups
      .flatMap((group) => group.slice(index, index + 1))
      .map((field) => (field.rest ? opaque(field.value) : field.value));
    return { name, value: combine('unpivot', withRole(ROLES.same, [unite('columns', values)])) };
  });
  const labels = constant(
    `names ${[...groups.flat().map((field) => field.name), ...unpivot.inputs.flatMap((item) => item.aliases ?? [])].join()}`,
  );
  const nameColumn = { name: unpivot.nameColumn, value: labels };

  const kept = withoutNames(
    scope.starFields,
    groups.flat().map((field) => field.name),
  );
  for (const { real } of kept) if (real) scope.context.refer(real);
  const added = scope.context.rules.unpivotValuesFirst ? [...stacked, nameColumn] : [nameColumn, ...stacked];
  const deciding = unpivot.includeNulls ? [] : stacked.map((field) => field.value);
  const logic = node('unpivot', [labels.logic, ...deciding.map((value) => value.logic)]);
  return new Relation([...kept, ...added], decide([rows], { kind: 'set', logic, values: deciding }));
}
