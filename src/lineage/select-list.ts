import type { SelectItem, Star } from '../sql/tree.js';
import { evaluate } from './expression.js';
import { ROLES } from './inputs.js';
import { applyComments } from './marked.js';
import { defaultName, naturalName } from './output-names.js';
import type { Scope } from './scope.js';
import { expandStar, starSource } from './star.js';
import { combine, restField, withRole, type Field, type Value } from './value.js';

export interface Selected {
  readonly fields: Field[];
  /** The values with no aggregate in them, which `GROUP BY ALL` groups by. */
  readonly groupable: Value[];
  /** Selected with no alias, under the name of their column or field: `b` for `t.a.b`. */
  readonly selfNamed: Field[];
  readonly origins: string[];
  wideStar?: number;
}

/** Resolves a select list or a `RETURNING` list, and leaves its aliases in the scope. */
export function selectList(items: readonly SelectItem[], scope: Scope): Selected {
  const selected: Selected = { fields: [], groupable: [], selfNamed: [], origins: [] };
  let aggregates = false;
  let unnamed = 0;
  scope.aliasRule = scope.context.rules.lateralAliases;
  for (const item of items) {
    const windowsBefore = scope.sawWindow;
    scope.sawAggregate = scope.sawWindow = false;
    const fields =
      item.value.kind === 'star'
        ? starItem(item, item.value, selected, scope)
        : expressionItem(item, () => defaultName(item, selected.fields.length, unnamed++, scope.context), scope);
    for (const field of fields) {
      selected.fields.push(field);
      if (!scope.sawAggregate && !scope.sawWindow) selected.groupable.push(field.value);
      if (item.aliases && !field.rest) scope.aliases.set(field.name, field.value);
      else if (item.value.kind !== 'star' && !field.unnamed) selected.selfNamed.push(field);
    }
    aggregates ||= scope.sawAggregate;
    scope.sawWindow ||= windowsBefore;
  }
  scope.sawAggregate = aggregates;
  return selected;
}

function starItem(item: SelectItem, star: Star, selected: Selected, scope: Scope): readonly Field[] {
  const span = scope.context.place(item.span);
  const fields = expandStar(star, scope);
  if (!star.of) selected.origins.push(...starSource(star, scope).origins);
  const tables = scope.bindings.filter(
    ({ qualifiedOnly, relation }) => !qualifiedOnly && relation.rows.tables.size > 0,
  );
  if (!star.of && star.qualifier.length === 0 && tables.length > 1) selected.wideStar = span?.start ?? star.start;
  return fields.map((field) => {
    const replaced = star.replace?.some((replacement) => replacement.span === field.span);
    return replaced ? field : { ...field, span };
  });
}

function expressionItem(item: SelectItem, makeUpName: () => string, scope: Scope): readonly Field[] {
  const { context } = scope;
  const span = context.place(item.span);
  const finish = (value: Value): Value => {
    const definition = item.value.kind === 'column' ? (value.definition ?? span) : span;
    return applyComments({ ...value, definition }, item.comments, context);
  };
  const repetition: NonNullable<Scope['repetition']> = { index: 0 };
  scope.repetition = repetition;
  const value = evaluate(item.value, scope);
  const repeated = repetition.fields?.map((field, index): Field => {
    repetition.index = index;
    const result = finish(evaluate(item.value, scope));
    return field.rest
      ? restField(result, field.rest.certainty, () => result)
      : { name: item.aliases?.[0]?.replaceAll('\\0', () => field.name) ?? field.name, value: result, span };
  });
  scope.repetition = undefined;
  if (repeated) return repeated;

  if (item.aliases && item.aliases.length > 1) {
    return item.aliases.map((name, index) => ({
      name,
      span,
      value: finish(combine(`output ${index}`, withRole(ROLES.readable, [value]))),
    }));
  }
  const spread = unnestedStruct(item, value);
  if (spread) return spread.map((field) => ({ name: field.name, value: finish(field.value), span }));
  const name = item.aliases?.[0] ?? naturalName(item.value);
  return [{ name: name ?? makeUpName(), unnamed: name === undefined, value: finish(value), span }];
}

/** DuckDB's `unnest(s)` gives a column for each field of a struct. */
function unnestedStruct({ value: expression, aliases }: SelectItem, value: Value): readonly Field[] | undefined {
  const unnests = expression.kind === 'call' && expression.name === 'unnest' && !aliases;
  const fields = unnests ? value.fields?.() : undefined;
  return fields?.some((field) => field.rest || field.unnamed) ? undefined : fields;
}
