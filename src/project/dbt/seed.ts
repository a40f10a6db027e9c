import { CsvError, parse } from 'csv-parse/sync';
import type { Issue } from '../../graph/model.js';
import type { ColumnDeclaration } from '../../graph/unit.js';
import { flagOf, memberOf, textOf } from './data.js';
import type { View } from './registry.js';

/** A header is never this long, and the rows after it are of no interest. */
const LONGEST_HEADER = 256 * 1024;

/** The columns in a seed's header. */
export function seedColumns({ node: { code }, settings, build }: View): {
  columns: ColumnDeclaration[];
  issues: Issue[];
} {
  const { dialect } = build.target;
  const place = { file: code.file, line: 1 };
  try {
    const options = {
      to: 1,
      delimiter: textOf(settings.delimiter) || ',',
      relax_quotes: true,
      skip_empty_lines: true,
      trim: true,
    };
    const [header = []] = parse(code.text.slice(0, LONGEST_HEADER), options) as string[][];
    const columns = header.filter(Boolean).map((name) => ({
      name: dialect.foldColumn(flagOf(settings.quote_columns) ? `"${name}"` : name),
      type: textOf(memberOf(settings.column_types, name))?.replace(/^[^]*\{[^]*$/, '') || undefined,
      place,
    }));
    return { columns, issues: [] };
  } catch (error) {
    if (!(error instanceof CsvError)) throw error;
    const message = `The header of this seed is not valid CSV, so its columns are unknown: ${error.message.slice(0, 200)}.`;
    return {
      columns: [],
      issues: [{ code: 'unreadable-seed', severity: 'warning', message, subject: code.file, ...place }],
    };
  }
}
