import { stringify } from 'csv-stringify/sync';
import { visible } from './safe-text.js';

export type Cell = string | number | boolean | undefined;

/** Spreadsheets run a cell that starts with one of these, also after blanks and in their full-width forms. */
const FORMULA = /^\s*[=+\-@＝＋－＠]/;

function cellText(cell: Cell): string {
  if (typeof cell !== 'string') return String(cell ?? '');
  const text = visible(cell);
  return FORMULA.test(text) ? `'${text}` : text;
}

/** RFC 4180, a record to a line. Semicolons are quoted too, since many locales split on them. */
export function printCsv(rows: readonly (readonly Cell[])[]): string {
  return stringify(
    rows.map((row) => row.map(cellText)),
    { quoted_match: /;/ },
  );
}
