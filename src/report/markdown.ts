import type { Review } from '../review/model.js';
import type { Block, Inline } from './blocks.js';
import type { Limits } from './comment/room.js';
import { reviewBlocks } from './comment/sections.js';
import { type Link, printMarkdown } from './print-markdown.js';
import { clip } from './safe-text.js';
import { verdictLine } from './verdict.js';

export interface MarkdownOptions {
  readonly link?: Link;
  /** In UTF-16 units. The default leaves 1,536 of a GitHub comment's 65,536 for the caller's marker and notes. */
  readonly maxLength?: number;
  /** Where the whole review can be downloaded. */
  readonly artifactUrl?: string;
  /** An earlier run on this pull request failed. */
  readonly mended?: boolean;
}

const FULL: Limits = { findings: 100, details: 50, names: 12, boxes: 36, unfolded: 5 };

/** Tried in turn until the text fits: detail goes first, then the diagram, and findings last. */
const STEPS: readonly Limits[] = [
  FULL,
  { ...FULL, details: 20, names: 8 },
  { ...FULL, details: 8, names: 5, boxes: 24 },
  { ...FULL, details: 3, names: 3, boxes: 16 },
  { ...FULL, findings: 50, details: 3, names: 3, boxes: 16 },
  ...[50, 20, 8, 3, 1].map((findings) => ({ ...FULL, findings, details: 0, names: 2, boxes: 0 })),
];

/** The pull request comment. */
export function reviewMarkdown(review: Review, options: MarkdownOptions = {}): string {
  const { link, maxLength = 64_000, artifactUrl, mended } = options;
  const whole: Inline = artifactUrl
    ? { label: 'Download the whole review', url: artifactUrl }
    : 'The JSON report has the whole review';
  for (const limits of STEPS) {
    const blocks = reviewBlocks(review, limits, { mended, whole, onGitHub: true, alwaysPoint: Boolean(artifactUrl) });
    const text = printMarkdown(blocks, link);
    if (text.length <= maxLength) return text;
  }
  const verdict: Block = { kind: 'verdict', ...verdictLine(review) };
  const shortest = printMarkdown([
    verdict,
    { kind: 'paragraph', text: ['The rest is left out for length. ', whole, '.'] },
  ]);
  return shortest.length <= maxLength ? shortest : clip(printMarkdown([verdict]), maxLength);
}
