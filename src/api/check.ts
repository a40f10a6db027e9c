import { compareText } from '../graph/collections.js';
import type { Severity } from '../lineage/model.js';
import type { CheckResult } from '../report/commands/check.js';
import { policyIssues } from '../review/pii/upkeep.js';
import { lineageDocument } from './analyse.js';
import type { Analysis } from './analyse.js';
import { currentDay } from './review-trees.js';

export const FAILING_LEVELS = ['error', 'warning', 'none'] as const;
export type FailingLevel = (typeof FAILING_LEVELS)[number];

const FAILING: Record<FailingLevel, readonly Severity[]> = {
  error: ['error'],
  warning: ['error', 'warning'],
  none: [],
};

export interface LocatedAnalysis extends Analysis {
  readonly configFile?: string;
  /** No paths narrowed it, so what it lacks is not in the project. */
  readonly whole: boolean;
}

export interface CheckOptions {
  readonly failOn?: FailingLevel;
  /** The day against which waivers expire, as `YYYY-MM-DD`. */
  readonly today?: string;
}

/** Validates one tree, with no base to compare it with. */
export function checkAnalysis(analysis: LocatedAnalysis, options: CheckOptions = {}): CheckResult {
  const { failOn = 'error', today = currentDay() } = options;
  const { project, graph, config, configFile = '', whole } = analysis;
  const document = lineageDocument(analysis);
  // The flow of a waiver may lie in the part of the project that was left out.
  const ofPolicy = policyIssues(graph, config, configFile, today)
    .filter(({ code }) => whole || code !== 'stale-waiver')
    .map(({ code, severity, message, file, line }) => ({ code, severity, message, file, line }));
  const issues = [...document.issues, ...ofPolicy].sort((a, b) => compareText(a.file, b.file) || a.line - b.line);
  return {
    formatVersion: 1,
    verdict: issues.some(({ severity }) => FAILING[failOn].includes(severity)) ? 'fail' : 'pass',
    dialect: document.dialect,
    dialectDetected: !project.dialectChosen,
    files: new Set(project.units.map(({ file }) => file)).size,
    statements: document.statements.length,
    issues,
  };
}
