import type { FunctionSource } from '../sql/tree.js';
import { renameByPosition } from './align.js';
import { evaluate } from './expression.js';
import { inlineTable } from './inline.js';
import { ROLES, type Role } from './inputs.js';
import { namedArgument, stringOf } from './json.js';
import { node } from './logic.js';
import { Relation } from './relation.js';
import { decide, singleRow } from './rows.js';
import type { Scope } from './scope.js';
import { readTable } from './source.js';
import { combine, fieldOf, opaque, restField, spread, struct, withRole, type Field, type Value } from './value.js';

const FILE_READER =
  /^(?:read_(?:csv|json|ndjson|parquet|xlsx|text|blob|files)\w*|(?:parquet|delta|iceberg)_scan|s3|file|url)$/;
const UNNESTERS = new Set(['unnest', 'array join']);

/** Columns that only number the rows tell nothing of the data. */
const POSITIONS = new Set(['seq', 'index', 'pos', 'ordinal']);

/** The columns of the built-in functions that take a value apart. */
const COLUMNS: readonly (readonly [RegExp, readonly string[]])[] = [
  [/^flatten$/, ['seq', 'key', 'path', 'index', 'value', 'this']],
  [/^(?:strtok_)?split_to_table$/, ['seq', 'index', 'value']],
  [/^(?:jsonb_each|jsonb?_each_text|each)$/, ['key', 'value']],
  [/^(?:jsonb?_array_elements(?:_text)?|string_split)$/, ['value']],
];

/** Functions of one column, which takes the alias's name. */
const SCALAR_SETS =
  /^(?:generate_series|generate_subscripts|regexp_split_to_table|regexp_matches|string_to_table|jsonb?_object_keys)$/;

export function resolveTableFunction(source: FunctionSource, scope: Scope): Relation {
  const whole = inlineTable(source, scope) ?? readFiles(source, scope);
  if (whole) return whole.with({ fields: renameByPosition(whole.fields, source.alias?.columns) });
  if (source.unknown) scope.context.gaps.add(`the source ${source.name}`);

  const args = source.args.map((argument) => evaluate(argument, scope));
  const logic = node(
    source.outer ? `outer ${source.name}` : source.name,
    args.map((value) => value.logic),
  );
  const rows = decide([singleRow()], { kind: 'join', logic, values: args });
  const output = (label: string, role: Role, values = args): Value =>
    combine(`${source.name} ${label}`, withRole(role, values));
  const declared = source.alias?.columns ?? [];
  const names = source.position === undefined ? declared : declared.filter((name) => name !== source.position);
  const position =
    source.position === undefined ? [] : [{ name: source.position, value: output('position', ROLES.hidden) }];

  const { fields, element } = UNNESTERS.has(source.name)
    ? unnested(
        source,
        names,
        args.map((value) => output('element', ROLES.same, [value])),
        scope,
      )
    : { fields: functionColumns(source, names, args, output), element: undefined };
  const scalar =
    element ??
    (source.alias?.name !== undefined && fields.length === 1 && !fields[0]?.rest && names.length === 0
      ? fields[0]?.value
      : undefined);
  return new Relation([...fields, ...position], rows, { element: scalar });
}

function readFiles({ name, args }: FunctionSource, scope: Scope): Relation | undefined {
  const [first] = args;
  const path = FILE_READER.test(name)
    ? stringOf(
        first?.kind === 'operation' && first.operator === 'array' && first.args.length === 1 ? first.args[0] : first,
      )
    : undefined;
  return path === undefined ? undefined : readTable({ name: [path], outside: true }, scope);
}

/** Any other name might be one of its columns too. */
function anyOther(value: Value, aliased: boolean): Field {
  return restField(opaque(value), aliased ? 'aliased' : 'guess', (name) => fieldOf(value, name));
}

function unnested(
  source: FunctionSource,
  names: readonly string[],
  elements: readonly Value[],
  scope: Scope,
): { fields: readonly Field[]; element?: Value } {
  const [only] = elements;
  const element = only && elements.length === 1 ? only : combine('elements', withRole(ROLES.readable, elements));
  if (names.length > 0) {
    const parts =
      names.length === elements.length
        ? elements
        : element.fields?.().flatMap((field) => (field.rest ? [] : field.value));
    const paired = parts?.length === names.length ? parts : [];
    return {
      fields: names.map((name, index) => ({
        name,
        value: paired[index] ?? combine(`part ${index}`, withRole(ROLES.readable, [element])),
      })),
    };
  }
  const alias = source.alias?.name;
  const spreads = scope.context.rules.unnestSpreadsStructs;
  if (spreads && element.fields) return { fields: element.fields(), element };
  const own = { name: alias ?? 'unnest', value: element, unnamed: alias === undefined };
  // Only a value that comes whole from a real column can have fields that the statement does not show.
  if (element.inputs.length > 0 && alias === undefined && spreads) return { fields: spread(element), element };
  const mayHaveFields = element.inputs.some((input) => input.addressable);
  return { fields: [own, { ...anyOther(element, alias !== undefined), hidden: !spreads || !mayHaveFields }], element };
}

type Output = (label: string, role: Role, values?: Value[]) => Value;

function functionColumns(
  source: FunctionSource,
  names: readonly string[],
  args: Value[],
  output: Output,
): readonly Field[] {
  const known = COLUMNS.find(([pattern]) => pattern.test(source.name))?.[1];
  if (known) {
    const keepsPath = !source.args.some((argument) =>
      ['path', 'recursive'].includes(namedArgument(argument).name ?? ''),
    );
    const role = (name: string): Role =>
      POSITIONS.has(name)
        ? ROLES.hidden
        : name === 'value' && keepsPath && !known.includes('key')
          ? ROLES.same
          : ROLES.readable;
    return renameByPosition(
      known.map((name) => ({ name, value: output(name, role(name)) })),
      names,
    );
  }
  if (names.length > 0)
    return names.map((name, index) => ({ name, value: declaredColumn(source, index, names.length, args, output) }));
  if (SCALAR_SETS.test(source.name)) {
    const value = output('value', ROLES.readable);
    return [
      { name: source.alias?.name ?? source.name, value },
      ...(source.alias?.name ? [{ name: source.name, value, hidden: true }] : []),
    ];
  }
  // A function over a table, such as `TUMBLE` or `ML.PREDICT`, passes its columns on and adds some.
  const passed = source.args.flatMap((argument, index) =>
    namedArgument(argument).value.kind === 'subquery' ? (args[index]?.fields?.() ?? []) : [],
  );
  const result = output('result', ROLES.readable);
  return [
    ...passed,
    ...windowBounds(source, passed),
    restField(result, passed.length > 0 ? 'aliased' : 'guess', (name) =>
      output(name, POSITIONS.has(name) ? ROLES.hidden : ROLES.readable),
    ),
  ];
}

function declaredColumn(
  { name, args: written }: FunctionSource,
  index: number,
  width: number,
  args: Value[],
  output: Output,
): Value {
  const [first] = args;
  const key = stringOf(written[index + 1]);
  if (name === 'json_tuple' && first && key !== undefined) return output('key', ROLES.same, [fieldOf(first, key)]);
  if (name === 'stack')
    return output(
      'stacked',
      ROLES.same,
      args.slice(1).filter((_, position) => position % width === index),
    );
  if (name.startsWith('posexplode') && index === 0) return output('position', ROLES.hidden);
  const field = name.startsWith('inline') && first?.fields?.().length === width ? first.fields()[index] : undefined;
  if (field) return output('field', ROLES.same, [field.value]);
  const isElement = /^explode/.test(name) ? width === 1 : /^posexplode/.test(name) && width === 2;
  return output(`column ${index}`, isElement ? ROLES.same : ROLES.readable);
}

/** The columns that `TUMBLE` and its kin add, which come from the column that `DESCRIPTOR` names. */
function windowBounds({ name, args }: FunctionSource, passed: readonly Field[]): Field[] {
  const constants = args.map(namedArgument).flatMap(({ value }) => (value.kind === 'literal' ? value.text : []));
  const column = /descriptor\(([^)]+)\)/.exec(constants.join())?.[1];
  if (column === undefined || !/^(?:tumble|hop|cumulate|session)$/.test(name)) return [];
  const time = fieldOf(struct(passed), column);
  return ['window_start', 'window_end', 'window_time'].map((bound) => ({
    name: bound,
    value: combine(`${name} ${bound}`, withRole(ROLES.derived, [time])),
  }));
}
