import { type Column, columnNamed, reference, toColumn } from '../frames/column.js';
import { stack } from '../frames/combine.js';
import { sqlFragment } from '../frames/fragments.js';
import { type Frame, frameValue } from '../frames/frame.js';
import { aggregate, distinctRows, filterRows, limitRows, nameColumns, project } from '../frames/steps.js';
import { callMethod } from '../run/calls.js';
import { itemsOf } from '../run/iteration.js';
import { known, textOf } from '../run/text.js';
import {
  argument,
  type Call,
  type Class,
  entriesOf,
  listed,
  type Native,
  NONE,
  type Relation,
  type Site,
  type Value,
  words,
} from '../run/values.js';
import { readTable, writeTable } from '../sql/places.js';
import type { Library } from './index.js';
import { framed } from './pandas.js';

const AS_TABLE = words('subquery cte alias lateral');
const RESULTS = words('all first one one_or_none yield_per');

/** A `select()` as far as it has been built. A join counts as a filter, with the other table's columns looked up. */
interface Selection {
  readonly items: readonly Value[];
  readonly from?: Frame;
  readonly conditions?: readonly Column[];
  readonly keys?: readonly Column[];
  /** What is done to the selected rows. */
  readonly after?: readonly ((frame: Frame) => Frame)[];
}

/** SQLAlchemy's expression language, and the queries and new objects of its ORM. */
export const sqlalchemy: Library = ({ label, path }, call) => {
  const [first = NONE] = call.args;
  if (label === 'query' && call.args.some((item) => item.kind === 'column' || relationOf(item)))
    return selection({ items: call.args }, call);
  if (/^(add|add_all|merge|bulk_save_objects)$/.test(label)) return store(first, call);
  if (label === 'bulk_insert_mappings') {
    insert(relationOf(first)?.name, call.args.slice(1), call);
    return NONE;
  }
  if (!/sqlalchemy|sqlmodel/.test(path)) return undefined;
  switch (label) {
    case 'Table':
    case 'table':
      return namedTable([call.named.get('schema'), first], call);
    case 'select':
      return selection({ items: call.args.flatMap(listed) }, call);
    case 'insert':
    case 'update':
      return insertion(relationOf(first)?.name, []);
    case 'column':
    case 'literal_column':
      return sqlFragment(first, call);
    case 'union':
    case 'union_all':
      return callMethod(first, label, { ...call, args: call.args.slice(1) });
    case 'aliased':
      return first;
    default:
      return undefined;
  }
};

/** Makes the columns of a declarative model stand for those of its table. */
export function declareModel({ scope }: Class, site: Site): void {
  const name = scope.own('__tablename__');
  if (name?.kind !== 'text') return;
  const schema = listed(scope.own('__table_args__')).flatMap((each) => entriesOf(each).get('schema') ?? []);
  const model = namedTable([schema[0], name], site);
  for (const attribute of scope.names) {
    const value = scope.own(attribute);
    if (value?.kind === 'unknown' && /\b(Column|mapped_column|Field)\(\)$/.test(value.path))
      scope.set(attribute, () => reference({ frame: model.relation?.frame(), name: attribute }));
  }
  scope.set('__table__', model);
}

function relationOf(value: Value | undefined): Relation | undefined {
  const table = value?.kind === 'class' ? value.scope.own('__table__') : value;
  return table?.kind === 'native' ? table.relation : undefined;
}

/** A table is only read once something selects from it. */
function namedTable(name: NonNullable<Relation['name']>, site: Site): Native {
  let frame: Frame | undefined;
  return table({ name, frame: () => (frame ??= readTable(name, site)) });
}

function table(relation: Relation): Native {
  const columns: Native = {
    kind: 'native',
    attribute: (name) => reference({ frame: relation.frame(), name }),
    index: (key, { span }) => columnNamed(key, { frame: relation.frame() }, span),
    items: () => [self],
  };
  const self: Native = {
    kind: 'native',
    relation,
    attribute: (name) => (name === 'c' || name === 'columns' ? columns : undefined),
    method(name, call) {
      if (name === 'select') return selection({ items: [self], conditions: conditionsIn(call) }, call);
      if (name === 'insert' || name === 'update') return insertion(relation.name, call.args);
      return AS_TABLE.has(name) || name.endsWith('join') ? self : insertion(undefined, []);
    },
  };
  return self;
}

const conditionsIn = ({ args }: Call): Column[] => args.flatMap((value) => (value.kind === 'column' ? value : []));

function selected({ items, from, conditions = [], keys, after = [] }: Selection, site: Site): Frame | undefined {
  const { span } = site;
  const columns = items.map((item) => {
    const frame = relationOf(item)?.frame();
    return frame
      ? reference({ frame, name: '*', spark: true })
      : item.kind === 'text'
        ? sqlFragment(item, site)
        : toColumn(item);
  });
  const wholes = items.flatMap((item) => relationOf(item)?.frame() ?? []);
  const [whole, ...others] = wholes;
  const start = whole ? stack([whole, ...others]) : (columns.find((column) => column.frame)?.frame ?? from);
  if (!start) return undefined;
  const rows = conditions.reduce((frame, condition) => filterRows(frame, condition, span), start);
  const isKey = (column: Column): boolean => keys?.some((key) => key.name === column.name) ?? false;
  const frame = keys
    ? aggregate(
        rows,
        columns.filter(isKey),
        columns.filter((column) => !isKey(column)),
        span,
      )
    : project(rows, columns, span);
  return after.reduce((current, step) => step(current), frame);
}

function selection(state: Selection, site: Site): Native {
  const run = (): Frame | undefined => selected(state, site);
  const self: Native = {
    kind: 'native',
    relation: { frame: run, run },
    attribute: (name) => (name === 'statement' ? self : undefined),
    items: () => {
      const frame = run();
      return frame && itemsOf(frameValue(frame, 'rows'), site);
    },
    method(name, call) {
      const next = (change: Partial<Selection>): Native => selection({ ...state, ...change }, call);
      const then = (step: (frame: Frame) => Frame): Native => next({ after: [...(state.after ?? []), step] });
      if (AS_TABLE.has(name) || RESULTS.has(name) || name === 'scalar_subquery') {
        const frame = run();
        if (!frame) return undefined;
        if (name === 'scalar_subquery') return toColumn(frameValue(frame, 'series'));
        return AS_TABLE.has(name)
          ? table({ frame: () => frame })
          : callMethod(frameValue(frame, 'rows'), name === 'yield_per' ? 'all' : name, call);
      }
      if (/^(where|filter|join|outerjoin|join_from)$/.test(name))
        return next({ conditions: [...(state.conditions ?? []), ...conditionsIn(call)] });
      if (name.startsWith('union'))
        return then((frame) => stack([frame, ...call.args.flatMap((other) => relationOf(other)?.frame() ?? [])]));
      switch (name) {
        case 'select_from':
          return next({ from: relationOf(call.args[0])?.frame() });
        case 'add_columns':
          return next({ items: [...state.items, ...call.args] });
        case 'with_only_columns':
        case 'with_entities':
          return next({ items: call.args.flatMap(listed) });
        case 'group_by':
          return next({ keys: conditionsIn(call) });
        case 'distinct':
          return then((frame) => distinctRows(frame, []));
        case 'limit':
          return then((frame) => limitRows(frame, toColumn(call.args[0] ?? NONE), call.span));
        case 'count':
          return NONE;
        default:
          return self;
      }
    },
  };
  return self;
}

/** Data that comes from no table is no flow. */
function insert(target: Relation['name'], data: readonly Value[], call: Call): undefined {
  for (const frame of data.flatMap((each) => framed(each, call) ?? [])) writeTable(frame, target ?? [], 'append', call);
  return undefined;
}

/** An `insert()` or `update()`, with the data that it has been given. */
function insertion(target: Relation['name'], data: readonly Value[]): Native {
  const self: Native = {
    kind: 'native',
    relation: {
      frame: () => undefined,
      run: (parameters, call) => insert(target, [...data, parameters ?? NONE], call),
    },
    method(name, call) {
      if (name === 'values') return insertion(target, [...data, ...call.args, call.machine.dict(call.named)]);
      const frame = name === 'from_select' ? relationOf(argument(call, 1, 'select'))?.frame() : undefined;
      if (!frame) return self;
      const names = listed(argument(call, 0, 'names')).map((each) =>
        each.kind === 'column' ? textOf(each.name ?? '', 0) : each,
      );
      const isNamed = names.every((each) => known(each) !== undefined);
      return insertion(target, [frameValue(isNamed ? nameColumns(frame, names) : frame, 'rows')]);
    },
  };
  return self;
}

/** `session.add(Model(name=…))`. */
function store(objects: Value, call: Call): Value | undefined {
  const rows = listed(objects).flatMap((object) => {
    const target = object.kind === 'instance' ? relationOf(object.of)?.name : undefined;
    return object.kind === 'instance' && target ? { target, scope: object.scope } : [];
  });
  for (const { target, scope } of rows) {
    const values = call.machine.dict(scope.names.map((name) => [name, scope.own(name) ?? NONE]));
    insert(target, [values], call);
  }
  return rows.length > 0 ? NONE : undefined;
}
