import { words } from '../words.js';
import type { Piece } from './piece.js';

/** The parsers build one level for each operator of a chain, and run out of stack in the hundreds. */
const LINKS = 32;

interface Chain {
  /** Operators at which it may be cut. */
  readonly links: ReadonlySet<string>;
  /** Other operators that may stand in an operand, since they bind tighter. */
  readonly inside: (operator: string) => boolean;
}

const PRODUCT = words('* / % ||');

const CHAINS: readonly Chain[] = [
  { links: words('||'), inside: () => false },
  { links: words('*'), inside: () => false },
  { links: words('+ -'), inside: (operator) => PRODUCT.has(operator) },
  { links: words('and'), inside: (operator) => operator !== 'or' },
  { links: words('or'), inside: () => true },
  ...['union', 'union all', 'union by name', 'union all by name', 'intersect'].map((operator) => ({
    links: new Set([operator]),
    inside: () => false,
  })),
];

/**
 * Puts runs of a long chain in parentheses, which keeps its meaning and makes it shallow.
 * Among the pieces, every operator that parts two operands is a string.
 */
export function balanced(pieces: Piece[]): Piece[] {
  let current = pieces;
  for (const chain of CHAINS) {
    for (let before = Infinity; current.length > 4 * LINKS && current.length < before;) {
      before = current.length;
      current = grouped(current, chain);
    }
  }
  return current;
}

function grouped(pieces: readonly Piece[], { links, inside }: Chain): Piece[] {
  const result: Piece[] = [];
  let opening = -1;
  let count = 0;
  for (const piece of pieces) {
    if (typeof piece === 'string' && links.has(piece)) {
      if (opening >= 0 && ++count === LINKS) {
        const run = result.splice(opening + 1);
        result.push(['(', result[opening] === '-' ? run.map(opposite) : run, ')']);
        opening = -1;
      }
      if (opening < 0) [opening, count] = [result.length, 0];
    } else if (typeof piece === 'string' && !inside(piece)) opening = -1;
    result.push(piece);
  }
  return result;
}

function opposite(piece: Piece): Piece {
  return piece === '-' ? '+' : piece === '+' ? '-' : piece;
}
