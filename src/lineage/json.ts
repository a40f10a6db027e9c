import type { Call, Expression, FieldAccess, Struct } from '../sql/tree.js';

/** `f(document, '$.a.b')` */
const PATH_READERS = new Set([
  'json_extract',
  'json_extract_scalar',
  'json_extract_string',
  'json_extract_array',
  'json_extract_string_array',
  'json_value',
  'json_value_array',
  'json_query',
  'json_query_array',
  'get_json_object',
  'get_path',
  'variant_get',
  'jsonb_path_query',
  'jsonb_path_query_first',
  'json_extract_path_text',
]);

/** `f(document, 'a', 'b')` */
const KEY_READERS = new Set([
  'json_extract_path',
  'json_extract_path_text',
  'jsonb_extract_path',
  'jsonb_extract_path_text',
  'get',
  'element_at',
  'struct_extract',
  'jsonextractstring',
  'jsonextractraw',
  'jsonextractint',
  'tupleelement',
]);

/** `f('a', x, 'b', y)` */
const BUILDERS = new Set([
  'named_struct',
  'json_build_object',
  'jsonb_build_object',
  'json_object',
  'object_construct',
  'object_construct_keep_null',
]);

/** `f(x, b := y)` */
const PACKERS = new Set(['struct', 'struct_pack', 'row']);

export function stringOf(expression: Expression | undefined): string | undefined {
  return expression?.kind === 'literal' && expression.text.startsWith("'") ? expression.text.slice(1, -1) : undefined;
}

/** The name and value of `name => value`. */
export function namedArgument(argument: Expression): { name?: string; value: Expression } {
  if (argument.kind !== 'operation' || argument.operator !== '=>') return { value: argument };
  const [name, value = argument] = argument.args;
  return name?.kind === 'literal' ? { name: (stringOf(name) ?? name.text).toLowerCase(), value } : { value: argument };
}

/** The keys of a JSON path, without its subscripts. Nothing for one with wildcards or filters. */
function keysOfPath(path: string): string[] | undefined {
  const plain = path
    .replace(/^(?:(?:lax|strict) )?\$/, '')
    .replace(/\[(?:\d+|\*)\]/g, '')
    .replace(/^\./, '');
  return /^[\w-]+(?:\.[\w-]+)*$/.test(plain) ? plain.split('.') : undefined;
}

function asFieldAccess({ name, args }: Call): FieldAccess | undefined {
  const [value, ...rest] = args;
  const keys = rest.flatMap((argument) => stringOf(argument) ?? []);
  if (!value || keys.length === 0 || keys.length < rest.length) return undefined;
  const isPath = PATH_READERS.has(name) && keys.length === 1;
  const path = isPath ? keysOfPath(keys[0] ?? '') : KEY_READERS.has(name) ? keys : undefined;
  return path && { kind: 'field', value, path, operator: `${name}(${keys.join()})` };
}

function asStruct({ name, args }: Call): Struct | undefined {
  if (PACKERS.has(name)) return { kind: 'struct', fields: args.map(namedArgument) };
  if (!BUILDERS.has(name) || args.length % 2 === 1) return undefined;
  const fields = args.flatMap((value, index) => (index % 2 === 1 ? { name: stringOf(args[index - 1]), value } : []));
  return fields.every((field) => field.name !== undefined) ? { kind: 'struct', fields } : undefined;
}

/** A call that reads or builds fields with constant names, as that access or struct. */
export function asStructural(call: Call): FieldAccess | Struct | undefined {
  return PATH_READERS.has(call.name) || KEY_READERS.has(call.name) ? asFieldAccess(call) : asStruct(call);
}
