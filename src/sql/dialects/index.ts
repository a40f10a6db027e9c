import { DIALECT_NAMES, type Dialect, type DialectName, type SyntaxRules } from '../dialect.js';
import { NAME_RULES } from './names.js';
import { SYNTAX_RULES } from './syntax.js';

const SYNONYMS: ReadonlyMap<string, DialectName> = new Map([
  ['ansi', 'generic'],
  ['postgresql', 'postgres'],
  ['mssql', 'tsql'],
  ['sqlserver', 'tsql'],
  ['sparksql', 'spark'],
  ['presto', 'trino'],
]);

/** The one spelling of a name that the dialect may let be written in several. */
export function foldName(name: string, syntax: SyntaxRules, quoted: boolean, ofTable = false): string {
  const { keepsCase } = syntax;
  const kept =
    keepsCase === 'all' ||
    (keepsCase === 'tables' && ofTable) ||
    (keepsCase === 'quoted' && quoted) ||
    (keepsCase === 'upper' && quoted && name !== name.toUpperCase());
  return kept ? name : name.toLowerCase();
}

function describe(name: DialectName): Dialect {
  const syntax = SYNTAX_RULES[name];
  const fold = (text: string, ofTable: boolean): string => {
    const quoted = /^(["`]).+\1$/s.test(text);
    return foldName(quoted ? text.slice(1, -1) : text, syntax, quoted, ofTable);
  };
  return {
    name,
    names: NAME_RULES[name],
    syntax,
    foldColumn: (column) => fold(column, false),
    foldTable: (part) => fold(part, true),
  };
}

export const DIALECTS = Object.fromEntries(DIALECT_NAMES.map((name) => [name, describe(name)])) as Readonly<
  Record<DialectName, Dialect>
>;

export function findDialect(name: string): Dialect | undefined {
  const wanted = name.trim().toLowerCase();
  const known = SYNONYMS.get(wanted) ?? DIALECT_NAMES.find((each) => each === wanted);
  return known && DIALECTS[known];
}
