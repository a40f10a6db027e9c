import { fieldOf, once, type Value } from './value.js';

const WRAPPED = /^(array|struct|row|tuple|object|nested|record)[<(](.*)[>)](?:\[\d*\])*(?: ?not null)?$/s;
const MEMBER = /^([\w$]+)[ :](.+)$/s;

/** Splits at the commas that stand in no brackets. */
function members(list: string): string[] {
  const found: string[] = [];
  let depth = 0;
  let from = 0;
  for (let at = 0; at < list.length; at++) {
    const character = list[at];
    if (character === '<' || character === '(') depth++;
    else if (character === '>' || character === ')') depth--;
    else if (character === ',' && depth === 0) {
      found.push(list.slice(from, at));
      from = at + 1;
    }
  }
  return [...found, list.slice(from)];
}

/** The fields of a struct type, or of an array's elements. Nothing unless every one has a plain name. */
function fieldsOfType(type: string): { name: string; type: string }[] | undefined {
  let match = WRAPPED.exec(type);
  while (match?.[1] === 'array') match = WRAPPED.exec(match[2] ?? '');
  const written = match ? members(match[2] ?? '').map((member) => MEMBER.exec(member.trim())) : [];
  const fields = written.flatMap((member) => (member ? { name: member[1] ?? '', type: member[2] ?? '' } : []));
  return fields.length > 0 && fields.length === written.length ? fields : undefined;
}

/** The value with the fields that its declared type gives it, so that `s.*` and `UNNEST` know their columns. */
export function withDeclaredFields(value: Value, type: string | undefined): Value {
  const declared = type === undefined ? undefined : fieldsOfType(type.toLowerCase());
  if (!declared) return value;
  const fields = once(() =>
    declared.map((field) => ({ name: field.name, value: withDeclaredFields(fieldOf(value, field.name), field.type) })),
  );
  return { ...value, fields };
}
