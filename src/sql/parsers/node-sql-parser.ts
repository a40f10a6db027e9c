import { operation, subquery } from '../nodes.js';
import { Refusal } from '../refusal.js';
import { membership } from '../skeleton/expression.js';
import { binary } from '../skeleton/operators.js';
import type { JoinHead } from '../skeleton/piece.js';
import type { Skeleton } from '../skeleton/skeleton.js';
import type { Expression, Query, QueryBody, SetOperation, Source } from '../tree.js';
import { assembleJoin, assembleQuery, assembleSet, unknownExpression } from './assemble.js';
import type { Parser, ParserLibraries } from './parser.js';

/** node-sql-parser's tree, whose shape differs a little from grammar to grammar. */
// eslint-disable-next-line @typescript-eslint/no-explicit-any
type Node = any;

export function nodeSqlParser(libraries: ParserLibraries): Parser {
  return {
    name: 'node-sql-parser',
    parse(skeleton, dialect) {
      try {
        const [statement] = [libraries.nodeSqlParser(skeleton.text, dialect.syntax.grammar)].flat();
        return new Lowering(skeleton).query(statement);
      } catch (error) {
        throw error instanceof Refusal ? error : new Refusal('its clauses do not make a query', skeleton.start);
      }
    },
  };
}

function nameOf(node: Node): string {
  return typeof node === 'string' ? node : nameOf(node.value ?? node.expr ?? node.name?.[0] ?? node.column);
}

class Lowering {
  constructor(private readonly skeleton: Skeleton) {}

  /** The arms of a set operation come as a linked list, with the first holding the CTEs and the last the ending. */
  query(wrapped: Node): Query {
    const first = wrapped.ast ?? wrapped;
    const arms: Node[] = [];
    for (let arm = first; arm; arm = arm._next) arms.push(arm);
    const operators: string[] = arms.slice(0, -1).map((arm) => arm.set_op.toLowerCase());
    // Its list keeps neither parentheses around several arms nor the precedence of INTERSECT.
    const mixed = new Set(operators).size > 1 || operators[0]?.startsWith('except');
    if (arms.some((arm) => arm.parentheses_symbol) || (mixed && arms.length > 2)) throw this.skeleton.misread();
    const how = {
      operator: operators[0]?.split(' ')[0] as SetOperation['operator'],
      all: operators[0]?.endsWith('all') === true,
    };
    const body = arms.map((arm) => this.select(arm)).reduce((left, right) => assembleSet(how, left, right));
    const last = arms.at(-1);
    const limit = last.limit?.value?.[0]?.value;
    return assembleQuery(body, {
      ctes:
        first.with?.map((cte: Node) => this.skeleton.slot(nameOf(cte.name), 'cte').build(this.query(cte.stmt))) ?? [],
      recursive: first.with?.[0]?.recursive === true,
      keys: this.expressions(last.orderby?.map((key: Node) => key.expr) ?? []),
      ending: limit === undefined ? undefined : this.skeleton.slot(limit, 'ending'),
    });
  }

  private select(node: Node): QueryBody {
    const [first, ...items] = node.columns;
    const { joins, build } = this.skeleton.slot(nameOf(first.expr), 'select');
    return build({
      values: items.map((item: Node) => this.expression(item.expr)),
      from: this.sources(node.from ?? [], joins.values()),
      where: this.optional(node.where),
      groupBy: this.expressions(node.groupby?.columns ?? []),
      having: this.optional(node.having),
    });
  }

  private sources(nodes: Node[], heads: Iterator<JoinHead>): Source[] {
    const sources: Source[] = [];
    for (const node of nodes) {
      const right = node.expr
        ? this.skeleton.slot(node.as, 'enclosure').build(this.query(node.expr))
        : this.skeleton.slot(node.table, 'source').source;
      const left = node.join ? sources.pop() : undefined;
      sources.push(left ? assembleJoin(heads.next().value, left, right, this.optional(node.on)) : right);
    }
    return sources;
  }

  private optional(node: Node): Expression | undefined {
    return node ? this.expression(node) : undefined;
  }

  private expressions(nodes: Node[]): Expression[] {
    return nodes.map((node) => this.expression(node));
  }

  private expression(node: Node): Expression {
    if (node.ast) return subquery(this.query(node));
    switch (node.type) {
      case 'column_ref':
        return this.skeleton.slot(nameOf(node), 'value').value;
      case 'binary_expr':
        return this.binary(node.operator.toLowerCase(), this.expression(node.left), node.right);
      case 'unary_expr':
        return operation(node.operator.toLowerCase(), [this.expression(node.expr)]);
      case 'function': {
        const [name, args] = [nameOf(node.name), this.expressions(node.args.value)];
        return name.toLowerCase() === 'not' ? operation('not', args) : this.skeleton.slot(name, 'form').build(args);
      }
      case 'case':
        return {
          kind: 'case',
          operand: this.optional(node.expr),
          branches: node.args.flatMap(({ cond, result }: Node) =>
            cond ? { when: this.expression(cond), then: this.expression(result) } : [],
          ),
          otherwise: this.optional(node.args.find(({ type }: Node) => type === 'else')?.result),
        };
      default:
        return unknownExpression(String(node.type), node, this.skeleton);
    }
  }

  private binary(operator: string, left: Expression, right: Node): Expression {
    if (operator.startsWith('is') && right.type === 'null') return operation(`${operator} null`, [left]);
    if (operator.endsWith('between')) return operation(operator, [left, ...this.expressions(right.value)]);
    if (operator.endsWith('in')) return membership(operator !== 'in', left, this.expressions(right.value));
    return binary(operator, left, this.expression(right));
  }
}
