import type { ColumnName, Hop } from '../../lineage/model.js';
import { ensure, unique } from '../collections.js';
import type { DocumentHop } from '../document-model.js';
import type { GraphColumn, GraphStatement } from '../model.js';
import { compact } from './compact.js';

type Source = Hop | ColumnName;

/** For each statement that has any: the CTE and subquery columns on the way to those that it writes. */
export function hopsOf(columns: readonly GraphColumn[]): Map<GraphStatement, DocumentHop[]> {
  const lists = new Map<GraphStatement, HopList>();
  for (const column of columns) {
    for (const { statement, via } of column.definitions) {
      if (via.some(isHop)) ensure(lists, statement, () => new HopList(statement)).add(column, via);
    }
  }
  return new Map([...lists].map(([statement, list]) => [statement, list.hops]));
}

function isHop(source: Source): source is Hop {
  return 'relation' in source;
}

class HopList {
  readonly hops: DocumentHop[] = [];
  private readonly indexes = new Map<Hop, number>();

  constructor(private readonly statement: GraphStatement) {}

  add(column: GraphColumn, via: readonly Source[]): void {
    const stack = via.filter(isHop).reverse();
    const entered = new Set<Hop>();
    for (let hop = stack.pop(); hop; hop = stack.pop()) {
      if (this.indexes.has(hop)) continue;
      if (entered.has(hop)) {
        this.indexes.set(hop, this.hops.push(this.describe(hop)) - 1);
        continue;
      }
      entered.add(hop);
      stack.push(hop);
      for (const source of hop.from.toReversed()) if (isHop(source) && !entered.has(source)) stack.push(source);
    }
    this.hops.push({ column: column.id, from: this.pointers(via) });
  }

  private describe({ relation, column, span, from }: Hop): DocumentHop {
    const expression = span && this.statement.script.text.slice(span.start, span.end);
    return compact({ relation, column, expression, from: this.pointers(from) });
  }

  private pointers(sources: readonly Source[]): (string | number)[] {
    return unique(
      sources.flatMap<string | number>((source) =>
        isHop(source) ? (this.indexes.get(source) ?? []) : this.statement.columnsNamed(source).map(({ id }) => id),
      ),
    );
  }
}
