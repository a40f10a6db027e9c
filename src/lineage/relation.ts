import { PastLimit } from '../sql/limits.js';
import { withDeclaredFields } from './declared-fields.js';
import { LINEAGE_LIMITS } from './limits.js';
import { REST, type TableShape } from './model.js';
import { tableRows, type Rows } from './rows.js';
import { realColumn, restField, type Field, type Value } from './value.js';

export interface RelationTraits {
  /** Real tables whose columns it passes on whole: where a column that it lacks would have come from. */
  readonly origins?: readonly string[];
  /** It stands for one value, which its alias names: an unnested element, or `SELECT AS STRUCT`. */
  readonly element?: Value;
  /** What an `ORDER BY` sorts it by. */
  readonly order?: Value;
  /** Where its select list has a bare `*` over several tables. */
  readonly wideStar?: number;
}

/** The columns and rows of a table, CTE, subquery or table function. */
export class Relation {
  private index?: Map<string, Field[]>;
  private unlisted?: readonly Field[];

  constructor(
    readonly fields: readonly Field[],
    readonly rows: Rows,
    readonly traits: RelationTraits = {},
  ) {
    if (fields.length > LINEAGE_LIMITS.columns) throw PastLimit.tooMany(LINEAGE_LIMITS.columns, 'columns in one query');
  }

  listed(name: string): readonly Field[] {
    if (!this.index) {
      this.index = new Map();
      for (const field of this.fields) {
        const same = this.index.get(field.name);
        if (same) same.push(field);
        else if (!field.rest) this.index.set(field.name, [field]);
      }
    }
    return this.index.get(name) ?? (name.startsWith('$') ? this.atPosition(Number(name.slice(1))) : []);
  }

  /** Snowflake's `$2`. Behind a `*` of unknown width, no position is known. */
  private atPosition(position: number): readonly Field[] {
    const upTo = this.visible.slice(0, position);
    return upTo.length === position && !upTo.some((field) => field.rest) ? upTo.slice(-1) : [];
  }

  get rests(): readonly Field[] {
    return (this.unlisted ??= this.fields.filter((field) => field.rest));
  }

  /** What `*` gives. */
  get visible(): readonly Field[] {
    return this.fields.filter((field) => !field.hidden);
  }

  with(changes: { fields?: readonly Field[]; rows?: Rows } & RelationTraits): Relation {
    const { fields = this.fields, rows = this.rows, ...traits } = changes;
    return new Relation(fields, rows, { ...this.traits, ...traits });
  }
}

export function tableRelation({ id, columns, typeOf }: TableShape): Relation {
  const listed = new Set(columns);
  const fields = [...listed].map((column): Field => {
    const real = { table: id, column };
    const value = realColumn(real);
    if (column !== REST) return { name: column, value: withDeclaredFields(value, typeOf?.(column)), real };
    return restField(value, 'table', (name) => realColumn({ table: id, column: name }));
  });
  return new Relation(fields, tableRows(id), { origins: [id] });
}

/** The fields without the named ones, listed or not. */
export function withoutNames(fields: readonly Field[], names: readonly string[]): readonly Field[] {
  if (names.length === 0) return fields;
  const dropped = new Set(names);
  const listed = new Set(fields.map((field) => field.name));
  const unlisted = names.filter((name) => !listed.has(name));
  return fields.flatMap((field) => {
    if (!field.rest) return dropped.has(field.name) ? [] : field;
    const inputs = field.value.inputs.map((input) =>
      input.column === REST && unlisted.length > 0
        ? { ...input, except: [...new Set([...(input.except ?? []), ...unlisted])].sort() }
        : input,
    );
    const except = new Set([...field.rest.except, ...names]);
    return { ...field, value: { ...field.value, inputs }, rest: { ...field.rest, except } };
  });
}
