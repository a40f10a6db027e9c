import type { Issue } from '../../graph/model.js';
import type { TableDeclaration } from '../../graph/unit.js';

export interface CatalogContent {
  readonly tables: readonly TableDeclaration[];
  readonly issues: readonly Issue[];
}

export function catalogIssue(file: string, line: number, message: string): Issue {
  return { code: 'bad-catalog', severity: 'warning', message, file, line, subject: message };
}
