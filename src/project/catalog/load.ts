import type { Dialect } from '../../sql/dialect.js';
import { pathMatcher } from '../files/globs.js';
import type { ProjectFiles } from '../frontend.js';
import { catalogIssue } from './model.js';
import type { CatalogContent } from './model.js';

const CATALOG_FILE = /\.(csv|tsv|json|ya?ml)$/i;

/** Reads the files that the config's `catalog` names. */
export async function loadCatalog(
  files: ProjectFiles,
  patterns: readonly string[],
  dialect: Dialect,
): Promise<CatalogContent> {
  if (patterns.length === 0) return { tables: [], issues: [] };
  const candidates = files.paths.filter((path) => CATALOG_FILE.test(path));
  const unmatched = patterns
    .filter((pattern) => !candidates.some(pathMatcher([pattern])))
    .map((pattern) =>
      catalogIssue(pattern, 1, `The catalog "${pattern}" names no CSV, YAML or JSON file of the project.`),
    );
  const { readCatalog } = await import('./read.js');
  const texts = await files.read(candidates.filter(pathMatcher(patterns)));
  const contents = [...texts].map(([file, text]) => readCatalog(text, file, dialect));
  return {
    tables: contents.flatMap(({ tables }) => tables),
    issues: [...unmatched, ...contents.flatMap(({ issues }) => issues)],
  };
}
