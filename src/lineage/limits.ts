import { PastLimit } from '../sql/limits.js';

/** Stated in docs/security.md. A few lines of SQL can double any of these again and again. */
export const LINEAGE_LIMITS = {
  /** Of one table, CTE or subquery. */
  columns: 50_000,
  /** The structs that one value may be any of. Reading a field of it reads that field of each. */
  mergedStructs: 10_000,
  /** A step is one expression followed, one column of a `*` or a table, or a few inputs carried along. */
  statementSteps: 2_000_000,
  /** The columns and edges that are written, which stay in memory. */
  statementSize: 250_000,
  fileSteps: 4_000_000,
  fileSize: 1_000_000,
  projectSteps: 100_000_000,
  projectSize: 5_000_000,
} as const;

/** What analysing something took, and how much it left in the graph. */
export interface Cost {
  steps: number;
  size: number;
}

/** The limit that a cost is past, if any. */
export function excess({ steps, size }: Cost, of: 'statement' | 'file' | 'project'): PastLimit | undefined {
  const subject = of === 'statement' ? 'it' : `the ${of}`;
  const [mostSteps, mostSize] = [LINEAGE_LIMITS[`${of}Steps`], LINEAGE_LIMITS[`${of}Size`]];
  if (steps > mostSteps)
    return new PastLimit(`${subject} takes more than ${mostSteps.toLocaleString('en')} steps to follow`);
  if (size > mostSize)
    return new PastLimit(`${subject} makes more than ${mostSize.toLocaleString('en')} columns and edges`);
  return undefined;
}
