import { CsvError, parse } from 'csv-parse/sync';
import type { Options } from 'csv-parse/sync';
import { unique } from '../../graph/collections.js';
import type { Issue } from '../../graph/model.js';
import type { ColumnDeclaration } from '../../graph/unit.js';
import type { Run } from '../jinja/run.js';
import { flagOf, memberOf, textOf } from './data.js';
import type { Mapping } from './data.js';
import type { View } from './registry.js';
import type { Configured } from './settings.js';

/** A header is never this long, nor is a seed whose values become columns. */
const MOST_READ = 256 * 1024;

function optionsOf(settings: Mapping): Options {
  return {
    delimiter: textOf(settings.delimiter) || ',',
    relax_quotes: true,
    relax_column_count: true,
    skip_empty_lines: true,
    trim: true,
  };
}

/** The distinct values of one of a small seed's columns. */
export function seedValues({ node: { code }, settings }: Configured, column: string, run: Run): string[] {
  if (code.text.length > MOST_READ) return [];
  run.budget.step(code.text.length);
  try {
    const [header = [], ...rows] = parse(code.text, optionsOf(settings)) as string[][];
    const at = header.findIndex((name) => name.toLowerCase() === column.toLowerCase());
    return unique(rows.flatMap((row) => row[at] || []));
  } catch (error) {
    if (error instanceof CsvError) return [];
    throw error;
  }
}

/** The header, and as many of the next few rows as are valid. */
function firstRecords(text: string, settings: Mapping): string[][] {
  const header = parse(text, { ...optionsOf(settings), to: 1 }) as string[][];
  const rows = parse(text, { ...optionsOf(settings), from: 2, to_line: 6, skip_records_with_error: true });
  return [...header, ...(rows as string[][])];
}

/** Why the first line is probably not the header that it is taken for, here as in dbt. */
function doubtAbout(header: readonly string[], rows: readonly (readonly string[])[]): string | undefined {
  if (header.length === 1 && /[;\t|]/.test(header.join()))
    return 'reads as one column. If it has several, set its delimiter';
  const named = header.filter(Boolean).length;
  const widest = Math.max(0, ...rows.map((row) => row.filter(Boolean).length));
  // pandas writes its index under no name.
  if (widest <= named + Number(header[0] === '')) return undefined;
  return `names ${named} of the ${widest} columns that its rows have. If a title stands above the header, remove it`;
}

/** The columns in a seed's header. */
export function seedColumns({ node: { code }, settings, build }: View): {
  columns: ColumnDeclaration[];
  issues: Issue[];
} {
  const { dialect } = build.target;
  const place = { file: code.file, line: 1 };
  const issue = (fault: string): Issue => {
    const message = `The header of this seed ${fault}.`;
    return { code: 'unreadable-seed', severity: 'warning', message, subject: code.file, ...place };
  };
  try {
    const [header = [], ...rows] = firstRecords(code.text.slice(0, MOST_READ), settings);
    const columns = header.filter(Boolean).map((name) => ({
      name: dialect.foldColumn(flagOf(settings.quote_columns) ? `"${name}"` : name),
      type: textOf(memberOf(settings.column_types, name))?.replace(/^[^]*\{[^]*$/, '') || undefined,
      place,
    }));
    const doubt = doubtAbout(header, rows);
    return { columns, issues: doubt ? [issue(doubt)] : [] };
  } catch (error) {
    if (!(error instanceof CsvError)) throw error;
    return {
      columns: [],
      issues: [issue(`is not valid CSV, so its columns are unknown: ${error.message.slice(0, 200)}`)],
    };
  }
}
