import type { Context } from './context.js';
import { columnOf } from './names.js';
import type { Relation } from './relation.js';
import { valueInRest, type Field, type Value } from './value.js';

/** The sides of a pandas merge, where a column that both have becomes `name_x` and `name_y`. */
export function withSuffixes(
  sides: readonly [Relation, Relation],
  suffixes: readonly [string, string],
  keys: readonly Field[],
  context: Context,
): [Relation, Relation] {
  const bySuffix = (name: string): Value | undefined => {
    const index = suffixes.findIndex((suffix) => suffix !== '' && name.endsWith(suffix));
    const side = sides[index];
    return side && columnOf(side, name.slice(0, name.lastIndexOf(suffixes[index] ?? '')), context);
  };
  const rename = (own: Relation, other: Relation, suffix: string): Relation => {
    const fields = own.fields.map((field): Field => {
      const { name, rest } = field;
      if (rest) {
        const valueOf = (wanted: string): Value => bySuffix(wanted) ?? valueInRest(rest, wanted);
        return { ...field, rest: { ...rest, named: new Map(), valueOf } };
      }
      const clashes = other.listed(name).length > 0 && !keys.some((key) => key.name === name);
      return clashes ? { ...field, name: name + suffix } : field;
    });
    return own.with({ fields });
  };
  return [rename(sides[0], sides[1], suffixes[0]), rename(sides[1], sides[0], suffixes[1])];
}
