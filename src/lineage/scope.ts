import type { TableSource, Window } from '../sql/tree.js';
import type { Context } from './context.js';
import { Occurrences } from './occurrences.js';
import type { Relation } from './relation.js';
import { struct, type Field, type Value } from './value.js';

/** One source in a `FROM`, under the name that qualifies its columns. */
export interface Binding {
  /** Lower-case: its alias, or the parts of its table's name. */
  readonly qualifier: readonly string[];
  readonly aliased: boolean;
  readonly relation: Relation;
  /** Its columns must be qualified: `excluded` in an upsert, the right side of a semi join. */
  qualifiedOnly?: boolean;
  /** Columns that a `USING` has merged into one. */
  readonly merged: Set<string>;
}

/** The names visible at one level of a query. */
export class Scope {
  bindings: Binding[] = [];
  /** What a bare `*` gives. */
  starFields: readonly Field[] = [];
  readonly usingColumns = new Map<string, Field>();
  readonly ctes = new Map<string, Relation>();
  /** Parameters of a lambda or function, and ClickHouse's `WITH expression AS name`. */
  readonly locals = new Map<string, Value>();
  readonly aliases = new Map<string, Value>();
  readonly windows = new Map<string, Window>();
  /** How the clause being read treats `aliases`. */
  aliasRule: 'none' | 'column-first' | 'alias-first' = 'none';
  sawAggregate = false;
  sawWindow = false;
  /** The results of functions such as `unnest` that multiply the rows from within an expression. */
  readonly generators: Value[] = [];
  /** While a `COLUMNS(…)` expression is repeated: which column it is at, and all that it matches. */
  repetition?: { index: number; fields?: readonly Field[] };
  /** Sources that the statement writes, which do not count as read. */
  readonly targets = new Map<TableSource, Relation>();
  /** In an upsert, the row that MySQL's `values(column)` reads. */
  proposedRow?: Relation;
  private readonly occurrences: Occurrences;

  constructor(
    readonly context: Context,
    readonly parent?: Scope,
  ) {
    this.occurrences = new Occurrences(context.fingerprints);
  }

  child(): Scope {
    return new Scope(this.context, this);
  }

  /** The first answer from this scope or one around it. */
  find<T>(look: (scope: Scope) => T | undefined): T | undefined {
    let found = look(this);
    for (let scope = this.parent; scope && found === undefined; scope = scope.parent) found = look(scope);
    return found;
  }

  bind(qualifier: readonly string[], relation: Relation, aliased: boolean): Binding {
    const binding: Binding = {
      qualifier: qualifier.map((part) => part.toLowerCase()),
      aliased,
      relation: this.occurrences.tellApart(relation),
      merged: new Set(),
    };
    this.bindings.push(binding);
    return binding;
  }

  /** `users` fits `public.users`, and so does `shop.public.users`. */
  bindingNamed(qualifier: readonly string[]): Binding | undefined {
    if (this.bindings.length === 0) return undefined;
    const wanted = qualifier.map((part) => part.toLowerCase());
    const fitting = this.bindings.filter(({ qualifier: own, aliased }) => {
      const shared = Math.min(own.length, wanted.length);
      if (shared === 0 || (aliased && wanted.length > 1)) return false;
      for (let back = 1; back <= shared; back++) if (own.at(-back) !== wanted.at(-back)) return false;
      return true;
    });
    return (
      fitting.find((binding) => binding.qualifier.length === wanted.length) ?? fitting[0] ?? this.bindingAtPath(wanted)
    );
  }

  /** BigQuery lets one pair of backticks hold a whole path. */
  private bindingAtPath([only, more]: readonly string[]): Binding | undefined {
    return more === undefined && only?.includes('.') ? this.bindingNamed(only.split('.')) : undefined;
  }
}

/** A whole row as one value: `t` in `to_json(t)`. */
export function wholeRow({ relation }: Binding, context: Context): Value {
  if (relation.traits.element) return relation.traits.element;
  for (const { real } of relation.fields) if (real) context.refer(real);
  return struct(relation.visible);
}
