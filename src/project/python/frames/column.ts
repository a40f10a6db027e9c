import type { Expression, Span } from '../../../sql/tree.js';
import { eachColumnBut, isLiteral, known } from '../run/text.js';
import { isNone, type Value } from '../run/values.js';

import { type Frame, STAR } from './frame.js';
import type { Reference, Resolver } from './resolver.js';

/** An expression over columns: a Spark column, a pandas series, or one value of a row. */
export interface Column {
  readonly kind: 'column';
  build(resolver: Resolver): Expression;
  /** The number of nodes that it builds. */
  readonly size: number;
  readonly name?: string;
  /** The frame of the first column in it that has one. */
  readonly frame?: Frame;
  readonly spark?: boolean;
  /** It is this column and no more. */
  readonly reference?: Reference;
  /** It stands for each column of the frame in turn, but for these. */
  readonly eachBut?: ReadonlySet<string>;
  readonly descending?: boolean;
  readonly span?: Span;
}

const MOST_NODES = 5000;
const DEEPEST_VALUE = 4;

const OPERATORS: Readonly<Record<string, string>> = {
  '==': '=',
  '!=': '<>',
  '&': 'and',
  '|': 'or',
  is: '=',
  'is not': '<>',
};

export function reference(target: Reference, span?: Span): Column {
  const { name, frame, spark } = target;
  const placed = { ...target, start: span?.start };
  const last = spark && !name?.includes('`') ? name?.split('.').at(-1) : name?.replaceAll('`', '');
  return {
    kind: 'column',
    build: (resolver) => resolver.column(placed),
    size: 1,
    name: last,
    frame,
    spark,
    reference: target,
    span,
  };
}

/** The column that a value names. A name that is not known may be any column's. */
export function columnNamed(name: Value, target: Omit<Reference, 'name'>, span?: Span): Column {
  if (name.kind === 'column') return name;
  const [text, but] = [known(name), eachColumnBut(name)];
  if (text !== undefined)
    return reference({ ...target, name: text }, name.kind === 'text' ? (name.span ?? span) : span);
  return {
    ...anyColumn(target),
    eachBut: but ?? new Set(),
    span,
  };
}

/** A value that may come from any column. */
export function anyColumn(target: Omit<Reference, 'name'>): Column {
  return combine([reference(target)], (parts) => ({ kind: 'unknown', label: 'some column', parts }));
}

export const fixed = (expression: Expression): Column => ({ kind: 'column', build: () => expression, size: 1 });

export const literal = (text: string): Column => fixed({ kind: 'literal', text });

export function combine(
  values: readonly Value[],
  shape: (parts: Expression[], resolver: Resolver) => Expression,
): Column {
  const columns = values.map((value) => toColumn(value));
  const size = columns.reduce((sum, column) => sum + column.size, 1);

  const frame = columns.find((column) => column.frame)?.frame;
  const spark = columns.some((column) => column.spark);
  if (size > MOST_NODES) return anyColumn({ frame, spark });
  return {
    kind: 'column',
    build: (resolver) =>
      shape(
        columns.map((column) => column.build(resolver)),
        resolver,
      ),
    size,
    frame,
    spark,
    name: spark ? undefined : columns.find((column) => column.name)?.name,
    eachBut: columns.find((column) => column.eachBut)?.eachBut,
  };
}

export function compute(name: string, values: readonly Value[], distinct?: boolean): Column {
  return combine(values, (args) => ({ kind: 'call', name: name.toLowerCase(), args, ...(distinct && { distinct }) }));
}

export function operation(operator: string, values: readonly Value[]): Column {
  return combine(values, (args) => ({ kind: 'operation', operator, args }));
}

export function applyOperator(operator: string, values: readonly Value[]): Column {
  const [left, right] = values;
  if (left && isNone(right) && /^(is|is not|==|!=)$/.test(operator))
    return operation(/not|!/.test(operator) ? 'is not null' : 'is null', [left]);
  if (operator === '+' && values.some((value) => value.kind === 'text')) return operation('||', values);
  if (operator === 'or' && right?.kind !== 'column') return compute('coalesce', values);
  return operation(OPERATORS[operator] ?? operator, values);
}

export function choose(branches: readonly (readonly [Value, Value])[], otherwise: Value): Column {
  return combine([...branches.flat(), otherwise], (parts) => ({
    kind: 'case',
    branches: branches.map((_, index) => ({ when: parts[2 * index] ?? STAR, then: parts[2 * index + 1] ?? STAR })),
    otherwise: parts.at(-1),
  }));
}

/** A value as an operand. A string is a constant here, and not a column's name. */
export function toColumn(value: Value, depth = 0): Column {
  const inner = (values: Iterable<Value>): Column[] =>
    [...values].map((item) => {
      // Deep inside a value, only data is worth its place in the tree.
      const data = depth > 1 ? firstData(item) : undefined;
      return depth <= 1 || (data && depth < DEEPEST_VALUE) ? toColumn(item, depth + 1) : (data ?? literal('?'));
    });
  switch (value.kind) {
    case 'column':
      return value;
    case 'constant':
      return literal(String(value.value));
    case 'text': {
      const text = known(value);
      if (text !== undefined) return literal(`'${text}'`);
      return operation(
        '||',
        value.pieces.map((piece) => (isLiteral(piece) ? literal(`'${piece.text}'`) : (piece.column ?? literal('?')))),
      );
    }
    case 'list':
      return operation('array', inner(value.items.value));
    case 'dict': {
      const keys = [...value.entries.value.keys()];
      return compute(
        'map',
        inner(value.entries.value.values()).flatMap((item, index) => [literal(`'${keys[index]}'`), item]),
      );
    }
    case 'choice':
      return compute('coalesce', inner(value.options));
    case 'frame': {
      const frame = value.state.value;
      const last = value.flavour === 'series' ? frame.columns?.at(-1) : undefined;
      return last === undefined ? wholeRow(frame) : reference({ frame, name: last });
    }
    case 'native':
      return value.row ? wholeRow(value.row) : literal('?');
    default:
      return literal('?');
  }
}

const wholeRow = (frame: Frame): Column => operation('tuple', [reference({ frame })]);

/** The value as a column, if there is any data from a frame in it. */
export function dataIn(value: Value): Column | undefined {
  return firstData(value) && toColumn(value);
}

export function firstData(root: Value): Column | undefined {
  const seen = new Set([root]);
  for (const value of seen) {
    if (value.kind === 'column' || value.kind === 'frame' || (value.kind === 'native' && value.row))
      return toColumn(value);
    for (const part of partsOf(value)) seen.add(part);
  }
  return undefined;
}

function partsOf(value: Value): Iterable<Value> {
  switch (value.kind) {
    case 'text':
      return value.pieces.flatMap((piece) => (isLiteral(piece) ? [] : (piece.column ?? [])));
    case 'list':
      return value.items.value;
    case 'dict':
      return value.entries.value.values();
    case 'choice':
      return value.options;
    default:
      return [];
  }
}
