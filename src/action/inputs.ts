import { createHash } from 'node:crypto';
import { getInput } from '@actions/core';
import { COMMENT_MODES, type CommentMode, type CommentTarget } from '../api/publish/comment.js';
import type { JudgeOptions } from '../api/publish/judge.js';
import { parseChoice, parseDialect, parseFailOn } from '../project/config/choices.js';
import { UsageError } from '../project/usage-error.js';

const EXTRAS = ['svg', 'png', 'sarif'] as const;
export type Extra = (typeof EXTRAS)[number];

export interface Inputs {
  readonly token: string;
  readonly review: JudgeOptions;
  readonly baseRef?: string;
  readonly headRef?: string;
  readonly comment: CommentMode;
  readonly instance?: CommentTarget['instance'];
  readonly requestReviews: boolean;
  readonly uploadArtifact: boolean;
  readonly artifactName: string;
  readonly extras: readonly Extra[];
  readonly retentionDays?: number;
  readonly uploadSarif: boolean;
}

/** Nothing, when the input is empty. */
function input<T = string>(name: string, parse?: (text: string) => T): T | undefined {
  const text = getInput(name);
  try {
    return text === '' ? undefined : parse ? parse(text) : (text as T);
  } catch (error) {
    throw error instanceof UsageError ? new UsageError(`Input \`${name}\`: ${error.message}`) : error;
  }
}

const flag = (text: string): boolean => parseChoice('value', text, ['true', 'false']) === 'true';

/** Split at line ends, and at commas outside the braces of a glob. */
function list(text: string): string[] {
  return (text.match(/(?:\{[^{}\n]*\}|[^,\n])+/g) ?? []).map((item) => item.trim()).filter((item) => item !== '');
}

function days(text: string): number {
  if (!/^[1-9]\d{0,2}$/.test(text)) throw new UsageError(`"${text}" is not a number of days.`);
  return Number(text);
}

function artifactName(text: string): string {
  if (/["<>:|*?\\/\r\n]/.test(text)) throw new UsageError('A name cannot hold " < > : | * ? \\ / or a line break.');
  return text;
}

/** Without a name, instances differ by what they read. The job's name would not do: a fork's comment comes from another. */
function instanceOf({ paths = [], configFile, dialect }: JudgeOptions): Inputs['instance'] {
  const name = input('instance');
  const label = name ?? [...paths.toSorted(), configFile, dialect].filter((part) => part !== undefined).join(', ');
  if (label === '') return undefined;
  if (/^[a-z\d]+([_-][a-z\d]+)*$/.test(label) && label.length <= 60) return { key: label, label };
  const words = label.toLowerCase().match(/[a-z\d]+/g) ?? [];
  const digest = createHash('sha256').update(label).digest('hex').slice(0, 8);
  return { key: [...words.slice(0, 6).map((word) => word.slice(0, 16)), digest].join('-'), label };
}

export function readInputs(): Inputs {
  const token = input('github-token');
  if (token === undefined) throw new UsageError('Input `github-token` is empty. Leave it out to use the job’s own.');
  const review: JudgeOptions = {
    paths: input('paths', list),
    dialect: input('dialect', parseDialect),
    configFile: input('config-file'),
    failOn: input('fail-on', parseFailOn),
  };
  const instance = instanceOf(review);
  return {
    token,
    review,
    instance,
    baseRef: input('base-ref'),
    headRef: input('head-ref'),
    comment: input('comment', (text) => parseChoice('mode', text, COMMENT_MODES)) ?? 'on-change',
    requestReviews: input('request-reviews', flag) ?? false,
    uploadArtifact: input('upload-artifact', flag) ?? true,
    artifactName: input('artifact-name', artifactName) ?? `lineage-guard${instance ? `-${instance.key}` : ''}`,
    extras: input('artifact-extras', (text) => list(text).map((item) => parseChoice('format', item, EXTRAS))) ?? [],
    retentionDays: input('retention-days', days),
    uploadSarif: input('upload-sarif', flag) ?? false,
  };
}
