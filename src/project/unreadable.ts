import type { Issue } from '../graph/model.js';
import type { Unit } from '../graph/unit.js';
import type { Dialect } from '../sql/dialect.js';
import type { FileEntry } from './file-tree.js';

/** Stands for a file of which nothing is known, so that the gate fails closed on it. */
export function opaqueUnit(file: string, refusal: string, dialect: Dialect): Unit {
  const message = `The file was not read: ${refusal}.`;
  const issue: Issue = { code: 'unreadable-file', severity: 'warning', message, file, line: 1, subject: file };
  return { file, dialect, produce: () => ({ scripts: [], issues: [issue], opaque: true }) };
}

export function submoduleIssue({ path }: FileEntry): Issue {
  const message = 'This submodule is not analysed: its files belong to another repository.';
  return { code: 'submodule', severity: 'info', message, file: path, line: 1, subject: path };
}
