import { operation, subquery } from '../nodes.js';
import { Refusal } from '../refusal.js';
import { membership } from '../skeleton/expression.js';
import { binary } from '../skeleton/operators.js';
import type { JoinHead } from '../skeleton/piece.js';
import type { Skeleton } from '../skeleton/skeleton.js';
import type { Expression, Query, QueryBody, Source } from '../tree.js';
import { assembleJoin, assembleQuery, assembleSet, unknownExpression } from './assemble.js';
import type { Parser, ParserLibraries } from './parser.js';

/** sqlparser-rs's tree as serde gives it: a variant is an object with one key. The package's own types lag behind it. */
// eslint-disable-next-line @typescript-eslint/no-explicit-any
type Node = any;

const OPERATORS: Readonly<Record<string, string>> = {
  Plus: '+',
  Minus: '-',
  Multiply: '*',
  Divide: '/',
  Modulo: '%',
  StringConcat: '||',
  Eq: '=',
  NotEq: '<>',
  Lt: '<',
  LtEq: '<=',
  Gt: '>',
  GtEq: '>=',
  And: 'and',
  Or: 'or',
  Not: 'not',
};

export function sqlparserRs(libraries: ParserLibraries): Parser {
  return {
    name: 'sqlparser-rs',
    parse(skeleton) {
      let statements: Node;
      try {
        statements = libraries.sqlparserRs(skeleton.text);
      } catch (error) {
        const tooDeep = error instanceof Error || /recursion/i.test(String((error as Node)?.message));
        throw new Refusal(tooDeep ? 'it is nested too deeply' : 'its clauses do not make a query', skeleton.start);
      }
      return new Lowering(skeleton).query(statements[0].Query);
    },
  };
}

function nameOf(objectName: Node): string {
  return objectName[0].Identifier.value;
}

class Lowering {
  constructor(private readonly skeleton: Skeleton) {}

  query(node: Node): Query {
    const { skeleton } = this;
    const limit = node.limit_clause?.LimitOffset.limit.Value.value.Number[0];
    return assembleQuery(this.body(node.body), {
      ctes:
        node.with?.cte_tables.map((cte: Node) =>
          skeleton.slot(cte.alias.name.value, 'cte').build(this.query(cte.query)),
        ) ?? [],
      recursive: node.with?.recursive === true,
      keys: node.order_by?.kind.Expressions.map((key: Node) => this.expression(key.expr)) ?? [],
      ending: limit === undefined ? undefined : skeleton.slot(limit, 'ending'),
    });
  }

  private body(node: Node): QueryBody {
    if (node.Select) return this.select(node.Select);
    if (node.Query) return this.query(node.Query);
    if (!node.SetOperation) throw this.skeleton.misread();
    const { op, set_quantifier: quantifier, left, right } = node.SetOperation;
    const how = {
      operator: op.toLowerCase(),
      all: quantifier.startsWith('All'),
      byName: quantifier.endsWith('ByName') || undefined,
    };
    return assembleSet(how, this.body(left), this.body(right));
  }

  private select(node: Node): QueryBody {
    const [first, ...items] = node.projection;
    const { joins, build } = this.skeleton.slot(first.UnnamedExpr.Identifier.value, 'select');
    const heads = joins.values();
    return build({
      values: items.map((item: Node) => this.expression(item.UnnamedExpr)),
      from: node.from.map((source: Node) => this.joined(source, heads)),
      where: this.optional(node.selection),
      groupBy: this.expressions(node.group_by.Expressions[0]),
      having: this.optional(node.having),
    });
  }

  private joined(node: Node, heads: Iterator<JoinHead>): Source {
    let left = this.source(node.relation, heads);
    for (const join of node.joins) {
      const head = heads.next().value;
      left = assembleJoin(head, left, this.source(join.relation, heads), this.optional(join.join_operator.Join.On));
    }
    return left;
  }

  private source(node: Node, heads: Iterator<JoinHead>): Source {
    const { skeleton } = this;
    if (node.Table) return skeleton.slot(nameOf(node.Table.name), 'source').source;
    if (node.NestedJoin) return this.joined(node.NestedJoin.table_with_joins, heads);
    if (!node.Derived) throw skeleton.misread();
    return skeleton.slot(node.Derived.alias.name.value, 'enclosure').build(this.query(node.Derived.subquery));
  }

  private optional(node: Node): Expression | undefined {
    return node ? this.expression(node) : undefined;
  }

  private expressions(nodes: Node[]): Expression[] {
    return nodes.map((node) => this.expression(node));
  }

  private expression(variant: Node): Expression {
    if (variant.Identifier) return this.skeleton.slot(variant.Identifier.value, 'value').value;
    const [kind = ''] = Object.keys(variant);
    const node = variant[kind];
    switch (kind) {
      case 'BinaryOp':
        return binary(OPERATORS[node.op] ?? node.op, this.expression(node.left), this.expression(node.right));
      case 'UnaryOp':
        return operation(OPERATORS[node.op] ?? node.op, [this.expression(node.expr)]);
      case 'Nested':
        return this.expression(node);
      case 'Function':
        return this.skeleton
          .slot(nameOf(node.name), 'form')
          .build(node.args.List.args.map((argument: Node) => this.expression(argument.Unnamed.Expr)));
      case 'Case':
        return {
          kind: 'case',
          operand: this.optional(node.operand),
          branches: node.conditions.map(({ condition, result }: Node) => ({
            when: this.expression(condition),
            then: this.expression(result),
          })),
          otherwise: this.optional(node.else_result),
        };
      case 'IsNull':
        return operation('is null', [this.expression(node)]);
      case 'IsNotNull':
        return operation('is not null', [this.expression(node)]);
      case 'Between':
        return operation(node.negated ? 'not between' : 'between', this.expressions([node.expr, node.low, node.high]));
      case 'In': {
        const { List: list, Subquery: query } = node.target;
        return membership(
          node.negated,
          this.expression(node.expr),
          list ? this.expressions(list) : [subquery(this.query(query))],
        );
      }
      case 'Subquery':
        return subquery(this.query(node));
      default:
        return unknownExpression(kind, node, this.skeleton);
    }
  }
}
