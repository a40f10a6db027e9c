import type { LineageDocument } from '../graph/document-model.js';
import type { Issue } from '../graph/model.js';
import { parseDialect } from '../project/config/choices.js';
import { ConfigError } from '../project/config/error.js';
import { findConfig } from '../project/config/find.js';
import { DEFAULT_CONFIG, type Config, type FoundConfig } from '../project/config/model.js';
import type { FileTree } from '../project/file-tree.js';
import { isPythonFile, isSqlFile } from '../project/files/paths.js';
import type { Progress } from '../project/load.js';
import { relevanceIn } from '../project/relevance.js';
import { UsageError } from '../project/usage-error.js';
import { changedFiles } from '../review/changed-files.js';
import type { Approval, FailOn, Review } from '../review/model.js';
import { mergePolicy, policyChanges, readingConfig } from '../review/policy.js';
import { onBothSides, type Sides } from '../review/sides.js';
import { judge, NO_FINDINGS } from '../review/verdict.js';
import { PastLimit } from '../sql/limits.js';
import type { TreeComparison } from './tree-comparison.js';

export interface ReviewTreesOptions {
  /** Files, folders or globs, from the root. Default: everything. */
  readonly paths?: readonly string[];
  /** Beats both configs'. */
  readonly dialect?: string;
  /** A path from the root, in place of the usual ones. */
  readonly configFile?: string;
  /** Laid over both configs'. */
  readonly variables?: Readonly<Record<string, unknown>>;
  /** Beats both configs'. */
  readonly failOn?: readonly FailOn[];
  readonly approvals?: readonly Approval[];
  /** What to call the two sides, such as their commits. */
  readonly labels?: { readonly base?: string; readonly head?: string };
  /** The day against which waivers expire, as `YYYY-MM-DD`. Default: today in UTC. */
  readonly today?: string;
  readonly onProgress?: Progress;
}

export interface ReviewedTrees {
  readonly review: Review;
  /** The lineage of both sides, which is worked out only when asked for. */
  documents(): Promise<{ base: LineageDocument; head: LineageDocument }>;
}

/** Reviews the change from one file tree to another. A bad config on head is a `ConfigError`. */
export async function reviewTrees(
  base: FileTree,
  head: FileTree,
  options: ReviewTreesOptions = {},
): Promise<ReviewedTrees> {
  const trees = { base, head };
  const asked = options.dialect === undefined ? undefined : parseDialect(options.dialect);
  const { found, issues } = await findConfigs(trees, options.configFile);
  const configs = onBothSides((side) => found[side].config);
  const policy = { ...mergePolicy(configs), ...(options.failOn && { failOn: options.failOn }) };
  const matters = await relevance(trees, configs, options);
  const changed = await changedFiles(trees, matters);

  // The parsers, and all that needs them, are loaded only for a change that could matter.
  let loading: Promise<TreeComparison> | undefined;
  const comparison = (): Promise<TreeComparison> =>
    (loading ??= import('./tree-comparison.js').then(({ TreeComparison }) =>
      TreeComparison.read(trees, configs, options),
    ));
  const documents: ReviewedTrees['documents'] = async () => (await comparison()).documents();
  const { labels, approvals = [], today = currentDay() } = options;
  if (changed.size === 0) {
    const code = (await head.list()).filter(({ path }) => (isSqlFile(path) || isPythonFile(path)) && matters(path));
    const dialect = asked ?? configs.head.dialect ?? 'generic';
    const scope = { dialect, dialectDetected: false, files: code.length, baseFiles: code.length, unchanged: true };
    return { review: judge(NO_FINDINGS, policy, { ...scope, ...labels }, approvals), documents };
  }
  const compared = await comparison();
  const findings = await compared
    .findings({ policy, today, issues, headConfig: found.head, changedFiles: changed })
    .catch((error: unknown) => {
      throw error instanceof PastLimit ? new UsageError(error.message) : error;
    });
  return { review: judge(findings, policy, { ...compared.scope, ...labels }, approvals), documents };
}

export function currentDay(): string {
  return new Date().toISOString().slice(0, 10);
}

/** A bad config on base only warns, so that a pull request can mend it. */
async function findConfigs(
  trees: Sides<FileTree>,
  file: string | undefined,
): Promise<{ found: Sides<FoundConfig>; issues: Issue[] }> {
  const base = await findConfig(trees.base, { file, optional: true }).catch((error: unknown) => {
    if (error instanceof ConfigError) return error;
    throw error;
  });
  const head = await findConfig(trees.head, { file, optional: base.file !== undefined });
  if (!(base instanceof ConfigError)) return { found: { base, head }, issues: policyChanges({ base, head }) };
  const { dialect, defaultSchema, variables, catalog } = head.config;
  const standIn = { config: { ...DEFAULT_CONFIG, dialect, defaultSchema, variables, catalog }, lineOf: () => 1 };
  const message = `The config on base cannot be used, so the default policy stands in for it. ${base.message}`;
  const warning = { code: 'bad-base-config', severity: 'warning', message, file: head.file ?? base.file } as const;
  const found = { base: standIn, head };
  return { found, issues: [{ ...warning, line: 1, subject: '' }, ...policyChanges(found)] };
}

/** A path matters when it does on either side. */
async function relevance(
  trees: Sides<FileTree>,
  configs: Sides<Config>,
  { paths, configFile }: ReviewTreesOptions,
): Promise<(path: string) => boolean> {
  const includes = [configs.base.include, configs.head.include];
  const tests = await Promise.all(
    (['base', 'head'] as const).map((side) =>
      relevanceIn(trees[side], { config: readingConfig(configs[side], configs), paths, includes, configFile }),
    ),
  );
  return (path) => tests.some((test) => test(path));
}
