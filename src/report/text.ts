import type { Review } from '../review/model.js';
import type { Limits } from './comment/room.js';
import { reviewBlocks } from './comment/sections.js';
import { printTerminal } from './print-terminal.js';

const LIMITS: Limits = { findings: Infinity, details: 100, names: 20, boxes: 0, unfolded: Infinity };

/** The review for a terminal. */
export function reviewText(review: Review, { colour = false }: { readonly colour?: boolean } = {}): string {
  return printTerminal(reviewBlocks(review, LIMITS, { whole: '`--format json` has the whole review' }), colour);
}
