import { node, type Fingerprints } from './logic.js';
import { REST } from './model.js';
import type { Relation } from './relation.js';
import { shareTables } from './rows.js';
import { mapField, once, type Value } from './value.js';

interface Source {
  readonly relation: Relation;
  readonly fingerprints: () => ReadonlySet<number>;
}

/**
 * In a self-join `a.x` and `b.x` have the same inputs, yet swapping them is a change.
 * So a column is numbered by how many earlier sources of its `FROM` have one just like it.
 */
export class Occurrences {
  private readonly earlier: Source[] = [];

  constructor(private readonly fingerprints: Fingerprints) {}

  tellApart(relation: Relation): Relation {
    const rivals = this.earlier.filter((source) => shareTables(source.relation.rows, relation.rows));
    const fingerprints = once(() => new Set(relation.fields.map(({ value }) => this.fingerprints.of(value.logic))));
    this.earlier.push({ relation, fingerprints });
    if (rivals.length === 0) return relation;
    return relation.with({
      fields: relation.fields.map((field) => mapField(field, (value) => this.numbered(value, rivals))),
    });
  }

  private numbered(value: Value, rivals: readonly Source[]): Value {
    const { logic } = value;
    const own = this.fingerprints.of(logic);
    const unlisted = 'op' in logic ? own : this.fingerprints.of({ table: logic.table, column: REST });
    const count = rivals.filter(({ fingerprints }) => fingerprints().has(own) || fingerprints().has(unlisted)).length;
    return count === 0 ? value : { ...value, logic: node(`occurrence ${count}`, [logic]) };
  }
}
