import type { LineageDocument } from '../../src/graph/document-model.js';

/** `tables` tables of `width` columns. Each copies the one at half its number, so the first feeds all. */
export function wideDocument(tables: number, width: number): LineageDocument {
  const names = Array.from({ length: width }, (_, index) => `c${index}`);
  const numbers = Array.from({ length: tables }, (_, index) => index + 1);
  const common = { tags: [], custom: {} };
  return {
    formatVersion: 1,
    dialect: 'postgres',
    tables: numbers.map((n) => ({ id: `w.t${n}`, role: 'table', defined: true, columns: names, ...common })),
    columns: numbers.flatMap((n) =>
      names.map((name) => ({ id: `w.t${n}.${name}`, table: `w.t${n}`, name, pii: name === 'c0', ...common })),
    ),
    edges: numbers.slice(1).flatMap((n) =>
      names.map(
        (name) =>
          ({
            from: `w.t${n >> 1}.${name}`,
            to: `w.t${n}.${name}`,
            kind: 'copy',
            form: 'raw',
            statement: `s${n}`,
            line: 1,
          }) as const,
      ),
    ),
    rowEdges: [],
    statements: [],
    exposures: [],
    issues: [],
  };
}
