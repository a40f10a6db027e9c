import type { ColumnReference } from '../sql/tree.js';
import type { Context } from './context.js';
import { node } from './logic.js';
import { ambiguousColumn, unknownColumn } from './problems.js';
import type { Relation } from './relation.js';
import { wholeRow, type Binding, type Scope } from './scope.js';
import {
  constant,
  either,
  fieldOf,
  opaque,
  realColumn,
  valueInRest,
  type Field,
  type Rest,
  type Value,
} from './value.js';

const STEPS_PER_CANDIDATE = 2;

interface Lookup {
  readonly name: string;
  readonly start?: number;
  /** It is passed to a function that takes rows, so a table's own name may well mean its row. */
  readonly rowExpected?: boolean;
}

/** Finds what `a.b.c` stands for: a qualifier, then a column, then struct fields. */
export function resolveColumn(reference: ColumnReference, scope: Scope, rowExpected = false): Value {
  const { parts, start } = reference;
  const { context } = scope;
  context.step(scope.bindings.length >> 2);
  const [first = '', ...path] = parts;
  const substitute = reference.ifMissing && insteadOfMissing(reference, scope);
  if (substitute) return substitute;
  if (path.length === 0) {
    return (
      resolveName({ name: first, start, rowExpected }, scope) ?? missing(first, visibleRelations(scope), start, context)
    );
  }
  const qualified = resolveQualified(reference, scope);
  if (qualified) return qualified;
  const head = context.rules.dottedFields ? resolveName({ name: first, start }, scope) : declaredName(first, scope);
  if (head) return path.reduce(fieldOf, head);
  const nested = scope.find((level) => listedIn(level, { name: parts.join('.'), start }));
  if (nested) return nested;
  if (context.inRoutine) return constant(parts.join('.'));
  if (context.rules.dottedFields) return path.reduce(fieldOf, missing(first, visibleRelations(scope), start, context));
  context.report(unknownColumn(parts.join('.'), [], start));
  return resolveName({ name: parts.at(-1) ?? '' }, scope) ?? constant(parts.join('.'));
}

function insteadOfMissing({ parts, ifMissing }: ColumnReference, scope: Scope): Value | undefined {
  const named = parts.length > 1 ? scope.bindingNamed(parts.slice(0, -1)) : undefined;
  const relations = (named ? [named] : scope.bindings).map(({ relation }) => relation);
  if (relations.some((relation) => columnOf(relation, parts.at(-1) ?? '', scope.context))) return undefined;
  const values = relations.flatMap(({ visible }) => visible.map(({ value }) => opaque(value)));
  return ifMissing === 'any' && values.length > 0 ? either(values) : constant('null');
}

function visibleRelations(scope: Scope): Relation[] {
  const relations: Relation[] = [];
  scope.find(
    (level) =>
      void relations.push(...level.bindings.flatMap((binding) => (binding.qualifiedOnly ? [] : binding.relation))),
  );
  return relations;
}

function resolveQualified({ parts, start }: ColumnReference, scope: Scope): Value | undefined {
  let lacking: { relation: Relation; length: number } | undefined;
  let correlated = false;
  for (let level: Scope | undefined = scope; level; level = level.parent) {
    if (level.locals.has(parts[0] ?? '')) return undefined;
    for (let length = parts.length - 1; length > 0; length--) {
      const binding = level.bindingNamed(parts.slice(0, length));
      // `a.b.c` over a table `b` is more likely field `c` of `a.b` than a longer spelling of the table.
      if (!binding || (length > binding.qualifier.length && scope.find((any) => any.bindingNamed(parts.slice(0, 1)))))
        continue;
      const value = columnOf(binding.relation, parts[length] ?? '', scope.context);
      if (value) return parts.slice(length + 1).reduce(fieldOf, correlated ? outer(value) : value);
      lacking ??= { relation: binding.relation, length };
    }
    correlated ||= level.bindings.length > 0;
  }
  if (!lacking || declaredName(parts[0] ?? '', scope)) return undefined;
  const value = missing(parts[lacking.length] ?? '', [lacking.relation], start, scope.context);
  return parts.slice(lacking.length + 1).reduce(fieldOf, value);
}

/** A column of one relation, listed or not. */
export function columnOf(relation: Relation, name: string, context: Context): Value | undefined {
  const listed = relation.listed(name);
  if (listed.length > 0) return either(listed.map((field) => use(field, context)));
  const rests = openTo(relation, name);
  const tables = rests.filter((rest) => rest.certainty === 'table');
  if (tables.length > 0 && context.rules.pseudoColumns.has(name)) return constant(name);
  if (rests.length > 0)
    return fromRests(tables.length > 0 ? rests.filter((rest) => rest.certainty !== 'aliased') : rests, name, context);
  return relation.traits.element && fieldOf(relation.traits.element, name);
}

function use(field: Field, context: Context): Value {
  if (field.real) context.refer(field.real);
  return field.value;
}

function openTo(relation: Relation, name: string): Rest[] {
  return relation.rests.flatMap(({ rest }) => (rest && !rest.except.has(name) ? rest : []));
}

function fromRests(rests: readonly Rest[], name: string, context: Context): Value {
  context.step(rests.length * STEPS_PER_CANDIDATE);
  const value = either(rests.map((rest) => valueInRest(rest, name)));
  for (const input of value.inputs) if (input.column === name) context.refer(input);
  return value;
}

/** A column of the query around a subquery, which is not that same column read inside it. */
function outer(value: Value): Value {
  return { ...value, logic: node('outer', [value.logic]) };
}

function unqualifiedBindings(level: Scope, name: string): Binding[] {
  return level.bindings.filter((binding) => !binding.qualifiedOnly && !binding.merged.has(name));
}

function listedIn(level: Scope, { name, start }: Lookup): Value | undefined {
  const merged = level.usingColumns.get(name);
  const holders = unqualifiedBindings(level, name).filter((binding) => binding.relation.listed(name).length > 0);
  if (merged && holders.length === 0) return merged.value;
  if (holders.length === 0) return undefined;
  const fields = holders.flatMap((binding) => binding.relation.listed(name));
  // The alias of an unnested element hides a column of the same name.
  const element = holders.findLast((binding) => binding.relation.traits.element && binding.qualifier[0] === name);
  if (element && level.context.rules.unnestSpreadsStructs) return element.relation.traits.element;
  const certain = holders.filter((binding) => binding.relation.listed(name).some((field) => !field.hidden));
  if (certain.length > 1 && level.aliasRule !== 'none' && level.aliases.has(name)) return level.aliases.get(name);
  if (certain.length > 1) level.context.report(ambiguousColumn(name, certain, start));
  return either([...(merged ? [merged] : []), ...fields].map((field) => use(field, level.context)));
}

/** What a name means by a declaration rather than by a guess: a parameter, a listed column or a variable. */
function declaredName(name: string, scope: Scope): Value | undefined {
  return scope.find((level) => level.locals.get(name) ?? listedIn(level, { name })) ?? scope.context.variable(name);
}

function rowNamed(level: Scope, { name, rowExpected }: Lookup, columnsUnknown: boolean): Value | undefined {
  const binding = level.bindingNamed([name]);
  if (!binding) return undefined;
  if (binding.relation.traits.element) return binding.relation.traits.element;
  const plausible = !columnsUnknown || binding.aliased || rowExpected || level.context.rules.rowBeatsColumn;
  return level.context.rules.wholeRowReferences && plausible ? wholeRow(binding, level.context) : undefined;
}

/** What surely has this name at one level. A column that was named before surely exists. */
function certainIn(level: Scope, lookup: Lookup, rests: readonly Rest[]): Value | undefined {
  const { name } = lookup;
  const alias = level.aliasRule === 'none' ? undefined : level.aliases.get(name);
  const found =
    level.locals.get(name) ?? (level.aliasRule === 'alias-first' ? alias : undefined) ?? listedIn(level, lookup);
  if (found) return found;
  const element = level.bindingNamed([name])?.relation.traits.element;
  if (element) return element;
  const tables = rests.filter((rest) => rest.certainty === 'table');
  if (tables.some((rest) => rest.named.has(name))) return undefined;
  return alias ?? rowNamed(level, lookup, tables.length > 0);
}

/** What a name means when it is no table's column. */
function beyondTables(name: string, level: Scope): Value | undefined {
  const { context } = level;
  return (
    level.find((around) => around.locals.get(name) ?? around.bindingNamed([name])?.relation.traits.element) ??
    context.variable(name) ??
    (context.rules.pseudoColumns.has(name) ? constant(name) : undefined)
  );
}

function resolveName(lookup: Lookup, scope: Scope): Value | undefined {
  const { name } = lookup;
  const { context } = scope;
  // Fields that an unnested value of unknown type may have. They stand beside whatever else is found.
  const guesses: Rest[] = [];
  const besideGuesses = (value: Value, rests: readonly Rest[]): Value =>
    rests.length > 0 ? either([value, fromRests(rests, name, context)]) : value;
  let correlated = false;
  for (let level: Scope | undefined = scope; level; level = level.parent) {
    const rests = unqualifiedBindings(level, name).flatMap((binding) => openTo(binding.relation, name));
    const unaliased = guesses.filter((rest) => rest.certainty === 'guess');
    const certain = certainIn(level, lookup, rests);
    if (certain && level.locals.has(name)) return certain;
    if (certain) return besideGuesses(correlated ? outer(certain) : certain, unaliased);
    if (rests.some((rest) => rest.certainty === 'table')) {
      const other = beyondTables(name, level);
      if (other) return other;
      if (unaliased.length > 0) break;
      const column = fromRests(
        rests.filter((rest) => rest.certainty !== 'aliased'),
        name,
        context,
      );
      return besideGuesses(correlated ? outer(column) : column, guesses);
    }
    guesses.push(...rests);
    correlated ||= level.bindings.length > 0;
  }
  return beyondTables(name, scope) ?? (guesses.length > 0 ? fromRests(guesses, name, context) : undefined);
}

/** Reports the name, yet still traces it to the tables that lack it: their definitions may be out of date. */
export function missing(
  name: string,
  searched: readonly Relation[],
  start: number | undefined,
  context: Context,
): Value {
  if (context.rules.pseudoColumns.has(name) || (context.inRoutine && searched.length === 0)) return constant(name);
  if (context.rules.quotedNamesMayBeStrings && start !== undefined && context.options.text[start] === '"') {
    return constant(`'${name}'`);
  }
  const tables = [...new Set(searched.flatMap((relation) => relation.traits.origins ?? []))];
  const problem = unknownColumn(name, tables, start);
  context.report(context.inRoutine ? { ...problem, severity: 'info' } : problem);
  const columns = tables.map((table) => ({ table, column: name }));
  return columns.length > 0 && !context.inRoutine ? either(columns.map(realColumn)) : constant(name);
}
