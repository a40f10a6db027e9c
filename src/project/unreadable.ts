import type { Issue } from '../graph/model.js';
import type { Unit } from '../graph/unit.js';
import type { Dialect } from '../sql/dialect.js';
import type { FileEntry } from './file-tree.js';

/** Seeds, catalogs and settings only describe tables, and so cannot hide a flow. */
const HOLDS_NO_CODE = /(\.(csv|tsv|json|md|sqlfluff)|sqitch\.plan)$/i;

/** Stands for a file of which nothing is known, so that the gate fails closed on it. */
export function opaqueUnit(file: string, refusal: string, dialect: Dialect): Unit {
  return { file, dialect, produce: () => ({ scripts: [], issues: [unreadableIssue(file, refusal)], opaque: true }) };
}

/** Reports a file that could not be read. It is opaque if it could hold code. */
export function refusedUnit(file: string, refusal: string, dialect: Dialect): Unit {
  if (!HOLDS_NO_CODE.test(file)) return opaqueUnit(file, refusal, dialect);
  return { file, dialect, produce: () => ({ scripts: [], issues: [unreadableIssue(file, refusal)] }) };
}

function unreadableIssue(file: string, refusal: string): Issue {
  const message = `The file was not read: ${refusal}.`;
  return { code: 'unreadable-file', severity: 'warning', message, file, line: 1, subject: file };
}

export function submoduleIssue({ path }: FileEntry): Issue {
  const message = 'This submodule is not analysed: its files belong to another repository.';
  return { code: 'submodule', severity: 'info', message, file: path, line: 1, subject: path };
}
