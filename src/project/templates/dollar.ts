import type { Dialect } from '../../sql/dialect.js';
import { lastAtOrBefore } from '../jinja/output.js';
import type { MappedText } from '../jinja/output.js';
import type { Run } from '../jinja/run.js';
import { str } from '../jinja/text.js';
import { Unknown } from '../jinja/unknown.js';
import { Dict } from '../jinja/values.js';
import type { Value } from '../jinja/values.js';
import { edited } from './edits.js';
import type { Edit } from './edits.js';
import { sqlTokens } from './sql-tokens.js';

/** `${name}`, Hive's `${hivevar:name}`, Flyway's `${flyway:user}`, and the shell's `${name:-default}`. */
const DOLLAR =
  /\$\{((?:(?:hivevar|hiveconf|env|system|var|flyway):)?)([a-z_][\w.]{0,200})(?::?[-=]([^{}]{0,200}))?\}/gi;

/** Substitutes `${name}`. In a body of JavaScript (`$$ … $$`), one with no value belongs to that code. */
export function withDollarVariables(source: MappedText, variables: Dict, dialect: Dialect, run: Run): MappedText {
  const found = Array.from(source.text.matchAll(DOLLAR));
  if (found.length === 0) return source;
  const hasScript = /\blanguage\s+(?:javascript|plv8|js)\b/i.test(source.text);
  const fences = (hasScript ? sqlTokens(source.text, dialect) : [])
    .filter(({ text }) => /^\$\w*\$$/.test(text))
    .map(({ start }, at) => ({ start, opens: at % 2 === 0 }));
  const edits = found.flatMap(({ 0: whole, 1: namespace, 2: name = '', 3: fallback, index: start }): Edit[] => {
    run.line = source.lineAt(start);
    const value = variables.get(`${namespace}${name}`) ?? variableAt(name, variables) ?? fallback;
    if (value === undefined && lastAtOrBefore(fences, start)?.opens) return [];
    const text = str(value ?? new Unknown({ kind: 'undefined', name, line: run.line }), run);
    run.budget.allocate(text.length);
    return [{ start, end: start + whole.length, text }];
  });
  return edited(source, edits);
}

/** The value of a dotted name. */
export function variableAt(path: string, variables: Dict): Value | undefined {
  const step = (value: Value | undefined, name: string): Value | undefined =>
    value instanceof Dict ? value.get(name) : undefined;
  return path.split('.').reduce(step, variables);
}
