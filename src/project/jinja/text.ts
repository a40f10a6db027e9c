import { fail } from './error.js';
import type { Run } from './run.js';
import { Dict, Instance, Tuple, typeName } from './values.js';
import type { Value } from './values.js';

/** Python's `str()`. */
export function str(value: Value, run: Run): string {
  if (typeof value !== 'string') return value instanceof Instance && value.text ? value.text(run) : repr(value, run);
  run.budget.scan(value.length);
  return value;
}

/** An argument that has to be a string already, or an unknown value that may be one. */
export function stringOf(value: Value | undefined, run: Run): string {
  if (typeof value === 'string' || (value instanceof Instance && value.type === 'unknown')) return str(value, run);
  return fail(`expected a string, found ${value === undefined ? 'nothing' : `a ${typeName(value)}`}`);
}

/** Python's `repr()`. */
export function repr(value: Value, run: Run): string {
  run.budget.step();
  if (value === null) return 'None';
  if (typeof value === 'string') return quoted(value, run);
  if (typeof value === 'boolean') return value ? 'True' : 'False';
  if (typeof value === 'number') return floatText(value);
  if (typeof value === 'bigint') return made(value.toString(), run);
  if (value instanceof Instance) {
    if ('label' in value) return String(value.label);
    return value.type === 'Undefined' ? value.type : (value.text?.(run) ?? `<${value.type}>`);
  }
  return run.budget.nested(() => {
    if (value instanceof Dict)
      return `{${joined(
        value.entries().map(([key, item]) => `${repr(key, run)}: ${repr(item, run)}`),
        ', ',
        run,
      )}}`;
    const items = value instanceof Tuple ? value.items : value;
    const listed = joined(
      items.map((item) => repr(item, run)),
      ', ',
      run,
    );
    return value instanceof Tuple ? `(${listed}${items.length === 1 ? ',' : ''})` : `[${listed}]`;
  });
}

function made(text: string, run: Run): string {
  run.budget.step(text.length / 8);
  return text;
}

export function joined(texts: readonly string[], separator: string, run: Run): string {
  run.budget.allocate(texts.reduce((sum, text) => sum + text.length + separator.length, 0));
  return texts.join(separator);
}

const ESCAPES = new Map(Object.entries({ '\n': '\\n', '\r': '\\r', '\t': '\\t', '\\': '\\\\' }));

function quoted(text: string, run: Run): string {
  run.budget.allocate(text.length);
  run.budget.scan(text.length);
  const quote = text.includes("'") && !text.includes('"') ? '"' : "'";
  const escaped = text.replace(/[\\'\p{C}]|(?! )\p{Z}/gu, (character) => {
    run.budget.step();
    if (character === "'") return quote === "'" ? "\\'" : character;
    const code = character.codePointAt(0) ?? 0;
    const [letter, digits] = code < 0x100 ? ['x', 2] : code < 0x10000 ? ['u', 4] : ['U', 8];
    return ESCAPES.get(character) ?? `\\${letter}${code.toString(16).padStart(digits, '0')}`;
  });
  return quote + escaped + quote;
}

export function floatText(value: number): string {
  if (!Number.isFinite(value)) return Number.isNaN(value) ? 'nan' : value > 0 ? 'inf' : '-inf';
  const size = Math.abs(value);
  if (size !== 0 && (size >= 1e16 || size < 1e-4)) return withLongExponent(value.toExponential());
  return Object.is(value, -0) ? '-0.0' : Number.isInteger(value) ? `${value}.0` : String(value);
}

export const withLongExponent = (text: string): string => text.replace(/e([-+])(\d)$/, 'e$10$2');

const SURROGATE = /[\ud800-\udfff]/;

/** A text as Python indexes it: by code point. */
export function charactersOf(text: string, run: Run): string | string[] {
  run.budget.scan(text.length);
  if (!SURROGATE.test(text)) return text;
  run.budget.allocateItems(text.length);
  return Array.from(text);
}
