import type { Star } from '../sql/tree.js';
import { evaluate } from './expression.js';
import { applyComments } from './marked.js';
import { columnOf, missing, resolveColumn } from './names.js';
import { matcher } from './patterns.js';
import { Relation, withoutNames } from './relation.js';
import { singleRow } from './rows.js';
import type { Scope } from './scope.js';
import { constant, mapField, opaque, spread, struct, uncertain, type Field, type Value } from './value.js';

interface StarSource {
  readonly fields: readonly Field[];
  readonly origins: readonly string[];
}

export function starSource({ qualifier, of, start }: Star, scope: Scope): StarSource {
  if (!of && qualifier.length === 0) {
    const level = scope.find((around) => (around.bindings.length > 0 ? around : undefined)) ?? scope;
    const bindings = level.bindings.filter((binding) => !binding.qualifiedOnly);
    return { fields: level.starFields, origins: bindings.flatMap(({ relation }) => relation.traits.origins ?? []) };
  }
  const relation = of ? undefined : scope.find((level) => level.bindingNamed(qualifier))?.relation;
  if (relation && !relation.traits.element) return { fields: relation.visible, origins: relation.traits.origins ?? [] };
  const value = of ? evaluate(of, scope) : resolveColumn({ kind: 'column', parts: qualifier, start }, scope);
  return { fields: spread(value), origins: [] };
}

/** The columns that a `*` gives, after its `EXCEPT`, `REPLACE`, `RENAME` and pattern. */
export function expandStar(star: Star, scope: Scope): readonly Field[] {
  const { context } = scope;
  const source = starSource(star, scope);
  for (const { value } of source.fields) context.carry(value);
  const all = new Relation(source.fields, singleRow(), { origins: source.origins });
  const named = (name: string): Value => columnOf(all, name, context) ?? missing(name, [all], star.start, context);

  // Leaving out `a.b` keeps the rest of `a`; assume that all of it stays.
  const except = (star.except ?? []).filter((name) => !name.includes('.') || all.listed(name).length > 0);
  if (!star.optional) except.forEach(named);
  const changed = new Map<string, Field>();
  for (const item of star.replace ?? []) {
    const name = item.aliases?.[0] ?? '';
    if (!star.optional) named(name);
    const span = context.place(item.span);
    changed.set(name, {
      name,
      span,
      value: applyComments({ ...evaluate(item.value, scope), definition: span }, item.comments, context),
    });
  }
  const renames = star.rename?.filter(({ from }) => !star.optional || columnOf(all, from, context));
  for (const { from, to } of renames ?? []) changed.set(from, { value: named(from), ...changed.get(from), name: to });

  const unlisted = [...changed.keys()].filter((name) => all.listed(name).length === 0);
  const kept = withoutNames(matching(source.fields, star), [...except, ...unlisted]);
  for (const { real } of kept) if (real) context.refer(real);
  return [
    ...kept.map((field) => changed.get(field.name) ?? (field.real ? { name: field.name, value: field.value } : field)),
    ...unlisted.flatMap((name) => changed.get(name) ?? []),
  ];
}

function matching(fields: readonly Field[], { pattern }: Star): readonly Field[] {
  if (!pattern) return fields;
  const matches = matcher(pattern);
  return fields.flatMap((field) =>
    field.rest || !matches ? mapField(field, uncertain) : matches(field.name) ? field : [],
  );
}

/** A `*` inside an expression: the whole row, or for `COLUMNS(…)` one column after another. */
export function evaluateStar(star: Star, scope: Scope): Value {
  const repetition = star.repeats ? scope.find((level) => level.repetition) : undefined;
  if (!repetition) return struct(expandStar(star, scope));
  repetition.fields ??= expandStar(star, scope);
  const field = repetition.fields[repetition.index];
  return field?.rest ? opaque(field.value) : (field?.value ?? constant('null'));
}
