import type { Span } from '../../../sql/tree.js';
import type { Argument, Expr, Generator, Parameter } from './ast.js';
import { type Node, splitAt, textOf } from './nodes.js';
import { stringParts } from './strings.js';

const OPERAND = /Expression$|String$|^(VariableName|Number|None|Boolean|Ellipsis|Slice)$/;

export const isOperand = (node: Node): boolean => OPERAND.test(node.type);

export const spanOf = ({ start, end }: Span): Span => ({ start, end });

const inside = (node: Node): Node[] => node.children.filter((child) => !/^[()[\]{}]$/.test(child.type));

const spanOver = (nodes: readonly Node[]): Span => ({ start: nodes[0]?.start ?? 0, end: nodes.at(-1)?.end ?? 0 });

export function expression(node: Node | undefined): Expr {
  if (!node) return { kind: 'other', parts: [], start: 0, end: 0 };
  const span = spanOf(node);
  const operands = node.children.filter(isOperand);
  switch (node.type) {
    case 'VariableName':
      return { kind: 'name', name: textOf(node), ...span };
    case 'Number':
      return { kind: 'constant', value: Number(textOf(node).replaceAll('_', '')), ...span };
    case 'Boolean':
    case 'None':
      return { kind: 'constant', value: node.type === 'None' ? null : textOf(node) === 'True', ...span };
    case 'String':
    case 'FormatString':
    case 'ContinuedString':
      return { kind: 'string', parts: stringParts(node, replacement), ...span };
    case 'MemberExpression':
      return member(node);
    case 'Slice':
      return { kind: 'slice', bounds: sliceBounds(node.children), ...span };
    case 'CallExpression':
      return { kind: 'call', callee: expression(node.children[0]), args: argumentList(node.children[1]), ...span };
    case 'BinaryExpression':
      return binary(node);
    case 'UnaryExpression':
      if (textOf(node).startsWith(' ')) return expression(operands[0]);
      return { kind: 'unary', operator: textOf(node.children[0] ?? node), value: expression(operands[0]), ...span };
    case 'YieldExpression':
    case 'YieldStatement':
      return { kind: 'unary', operator: 'yield', value: sequence(node.children), ...span };
    case 'AwaitExpression':
    case 'ParenthesizedExpression':
      return expression(operands[0]);
    case 'ConditionalExpression': {
      const [then, test, otherwise] = operands;
      return {
        kind: 'conditional',
        test: expression(test),
        then: expression(then),
        otherwise: expression(otherwise),
        ...span,
      };
    }
    case 'NamedExpression':
      return { kind: 'walrus', target: expression(operands[0]), value: expression(operands[1]), ...span };
    case 'LambdaExpression': {
      const value = expression(operands.at(-1));
      const parameters = parameterList(node.children.find((child) => child.type === 'ParamList'));
      return {
        kind: 'function',
        parameters,
        body: [{ kind: 'jump', how: 'return', value, ...spanOf(value) }],
        ...span,
      };
    }
    case 'TupleExpression':
    case 'ArrayExpression':
    case 'SetExpression':
      return { kind: 'list', items: splitAt(inside(node), ',').map(starred), ...span };
    case 'DictionaryExpression':
      return { kind: 'dict', entries: splitAt(inside(node), ',').map(entry), ...span };
    default:
      if (node.type.endsWith('ComprehensionExpression')) return comprehension(inside(node));
      return { kind: 'other', parts: operands.map(expression), ...span };
  }
}

/** `a`, or the tuple `a, b` with no parentheses. */
export function sequence(nodes: readonly Node[]): Expr {
  const items = splitAt(nodes, ',').map(starred);
  if (nodes.some((node) => node.type === ',')) return { kind: 'list', items, ...spanOver(nodes) };
  return items[0] ?? expression(undefined);
}

function starred(nodes: readonly Node[]): Expr {
  const value = expression(nodes.find(isOperand));
  return nodes[0]?.type === '*' ? { kind: 'unary', operator: '*', value, ...spanOver(nodes) } : value;
}

function replacement(node: Node): Expr[] {
  const value = sequence(inside(node));
  const nested = node.children.find((child) => child.type === 'FormatSpec')?.children ?? [];
  const widths = nested.filter((child) => child.type === 'FormatReplacement').flatMap(replacement);
  if (widths.length > 0) return [{ kind: 'other', parts: [value, ...widths], ...spanOf(node) }];
  const quoted = node.children.some((child) => child.type === 'FormatConversion' && textOf(child) === '!r');
  return [quoted ? { kind: 'unary', operator: 'repr', value, ...spanOf(node) } : value];
}

function member(node: Node): Expr {
  const [of, , name] = node.children;
  if (name?.type === 'PropertyName')
    return { kind: 'attribute', of: expression(of), name: textOf(name), ...spanOf(node) };
  const subscript = inside(node).slice(1);
  const items = splitAt(
    subscript.flatMap((child) => (child.type === 'Subscript' ? inside(child) : child)),
    ',',
  ).map((group): Expr =>
    group.some((child) => child.type === ':')
      ? { kind: 'slice', bounds: sliceBounds(group), ...spanOver(group) }
      : starred(group),
  );
  const index: Expr = items.length === 1 && items[0] ? items[0] : { kind: 'list', items, ...spanOver(subscript) };
  return { kind: 'index', of: expression(of), index, ...spanOf(node) };
}

function sliceBounds(nodes: readonly Node[]): (Expr | undefined)[] {
  const bounds: (Expr | undefined)[] = [undefined];
  for (const node of nodes) {
    if (node.type === ':') bounds.push(undefined);
    else bounds[bounds.length - 1] = expression(node);
  }
  return bounds;
}

function binary(node: Node): Expr {
  const operators: string[] = [];
  const operands: Expr[] = [];
  let left: Node | undefined = node;
  for (; left?.type === 'BinaryExpression'; left = left.children[0]) {
    operators.push(left.children.slice(1, -1).map(textOf).join(' '));
    operands.push(expression(left.children.length > 1 ? left.children.at(-1) : undefined));
  }
  operands.push(expression(left));
  return { kind: 'binary', operators: operators.reverse(), operands: operands.reverse(), ...spanOf(node) };
}

function entry(nodes: readonly Node[]): { key?: Expr; value: Expr } {
  const [first, second] = nodes.filter(isOperand);
  return second ? { key: expression(first), value: expression(second) } : { value: expression(first) };
}

function comprehension(nodes: readonly Node[]): Expr {
  const [head = [], ...clauses] = splitAt(nodes, 'for');
  const loops = clauses.map((clause): Generator => {
    const [loop = [], ...conditions] = splitAt(clause, 'if');
    const [target = [], over = []] = splitAt(loop, 'in');
    return { target: sequence(target), over: sequence(over), conditions: conditions.map(sequence) };
  });
  return { kind: 'comprehension', ...entry(head), loops, ...spanOver(nodes) };
}

const spreadOf = (node: Node | undefined): '*' | '**' | undefined =>
  node?.type === '*' || node?.type === '**' ? node.type : undefined;

export function argumentList(node: Node | undefined): Argument[] {
  const nodes = node ? inside(node) : [];
  if (nodes.some((child) => child.type === 'for')) return [{ value: comprehension(nodes) }];
  return splitAt(nodes, ',').map((group): Argument => {
    const [first, second] = group;
    const value = expression(group.findLast(isOperand));
    if (!first || second?.type !== 'AssignOp') return { spread: spreadOf(first), value };
    if (textOf(second) === '=') return { name: textOf(first), value };
    return { value: { kind: 'walrus', target: expression(first), value, ...spanOver(group) } };
  });
}

export function annotationIn(nodes: readonly Node[]): Expr | undefined {
  const type = nodes.find((child) => child.type === 'TypeDef');
  return type && expression(type.children.find(isOperand));
}

export function parameterList(node: Node | undefined): Parameter[] {
  return splitAt(node ? inside(node) : [], ',').flatMap((group) => {
    const name = group.find((child) => child.type === 'VariableName');
    const fallback = group.some((child) => child.type === 'AssignOp') ? expression(group.at(-1)) : undefined;
    return name ? [{ name: textOf(name), spread: spreadOf(group[0]), fallback, annotation: annotationIn(group) }] : [];
  });
}
