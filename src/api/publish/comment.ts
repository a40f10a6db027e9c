import type { GitHubApi, PullRequest } from '../../github/api.js';
import { putComment, type StickyOutcome } from '../../github/sticky-comment.js';
import { type Block, code } from '../../report/blocks.js';
import { isQuiet } from '../../report/facts.js';
import { type MarkdownOptions, reviewMarkdown } from '../../report/markdown.js';
import { printMarkdown } from '../../report/print-markdown.js';
import { clip } from '../../report/safe-text.js';
import type { Review } from '../../review/model.js';

export const COMMENT_MODES = ['on-change', 'always', 'on-failure', 'never'] as const;
export type CommentMode = (typeof COMMENT_MODES)[number];

export const COULD_NOT_RUN = 'Lineage check could not run';

/** Stays in a comment from its first failure on, so that a later pass can say that it is mended. */
const HAS_FAILED = '<!-- has failed -->\n';

/** A comment, ready to post. Plain data, since the App makes it in another process. */
export interface Draft {
  readonly outcome: 'quiet' | 'pass' | 'fail' | 'error';
  readonly text: string;
  /** The text for a pull request that failed before. */
  readonly mendedText?: string;
}

export interface CommentTarget {
  readonly pull: PullRequest;
  readonly mode: CommentMode;
  /** One of several instances on the pull request: `key` is for the marker, `label` for people. */
  readonly instance?: { readonly key: string; readonly label: string };
  readonly asOf?: number;
  readonly signal?: AbortSignal;
}

export function draftComment(review: Review, options: MarkdownOptions): Draft {
  const text = reviewMarkdown(review, options);
  if (review.verdict === 'fail') return { outcome: 'fail', text };
  const mendedText = reviewMarkdown(review, { ...options, mended: true });
  return { outcome: isQuiet(review) ? 'quiet' : 'pass', text, mendedText };
}

/** Takes the place of an earlier verdict, which must not stand for a commit that was never reviewed. */
export function draftError(cause: string): Draft {
  const lines = cause
    .split('\n')
    .filter((line) => line.trim() !== '')
    .slice(0, 20);
  const blocks: Block[] = [
    { kind: 'verdict', tone: 'bad', text: COULD_NOT_RUN },
    ...lines.map((line): Block => ({ kind: 'paragraph', text: line.trim() })),
  ];
  return { outcome: 'error', text: printMarkdown(blocks) };
}

function startsComment(mode: CommentMode, { outcome }: Draft): boolean {
  return mode === 'always' || outcome === 'fail' || (mode === 'on-change' && outcome === 'pass');
}

/** The mode decides whether a comment is started. One that exists is kept up to date. */
export async function publishComment(github: GitHubApi, draft: Draft, target: CommentTarget): Promise<StickyOutcome> {
  const { pull, mode, instance, asOf, signal } = target;
  if (mode === 'never') return { state: 'absent' };
  const label = instance && printMarkdown([{ kind: 'footnote', text: ['For ', code(clip(instance.label, 200))] }]);
  function text(previous = ''): string {
    const failed = draft.outcome === 'fail' || previous.split('\n', 3).includes(HAS_FAILED.trim());
    const review = failed ? HAS_FAILED + (draft.mendedText ?? draft.text) : draft.text;
    return label ? `${review.trimEnd()}\n\n${label}` : review;
  }
  const create = startsComment(mode, draft);
  return putComment(github, {
    pull: pull.number,
    head: pull.head,
    key: instance?.key ?? '',
    text,
    create,
    asOf,
    signal,
  });
}
