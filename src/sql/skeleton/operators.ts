import { operation } from '../nodes.js';
import type { Cursor } from '../tokens/cursor.js';
import { canonical } from '../tokens/token.js';
import type { Expression, Operation } from '../tree.js';
import { words } from '../words.js';
import { known, type Piece } from './piece.js';

/** An operator that the parsers do not share. It rides between two that they do: `a = n7 = b`. */
interface Riding extends Operation {
  readonly riding: true;
}

export function riding(operator: string, carrier: string): Piece[] {
  const rider: Riding = { kind: 'operation', operator, args: [], riding: true };
  // The padding keeps a long chain from being cut between a rider and its operands.
  return [` ${carrier}`, [known(rider), carrier]];
}

const ASSOCIATIVE = words('and or + * ||');

/** The tree for a binary operator that a parser found. */
export function binary(operator: string, left: Expression, right: Expression): Expression {
  if ('riding' in right && right.kind === 'operation' && right.args.length === 0) return { ...right, args: [left] };
  if ('riding' in left && left.kind === 'operation') return operation(left.operator, [...left.args, right]);
  const operands = (side: Expression): readonly Expression[] =>
    ASSOCIATIVE.has(operator) && side.kind === 'operation' && side.operator === operator ? side.args : [side];
  return operation(operator, operands(left).concat(operands(right)));
}

const STANDARD = words('+ - * / % || = <> < > <= >= and or');

const SYNONYMS: ReadonlyMap<string, string> = new Map([
  ['!=', '<>'],
  ['^=', '<>'],
  ['not=', '<>'],
  ['==', '='],
  ['!<', '>='],
  ['!>', '<='],
  ['mod', '%'],
]);

/** Teradata's, which may as well be aliases. */
const SPELLED: ReadonlyMap<string, string> = new Map(
  Object.entries({ eq: '=', ne: '<>', lt: '<', le: '<=', gt: '>', ge: '>=' }),
);

const TIGHT = words('^ ** // div -> ->> #> #>>');
const LOOSE = words('@ & | # << >> #- <-> <#> @> <@ && &< &> <<= >>= -|- ? ?| ?& @@ @? ^@ ~ ~* !~ !~* ~~ ~~* !~~ !~~*');
const COMPARISONS = words('like ilike rlike regexp iregexp glob match overlaps contains xor <=> := *= =*');
const PHRASES: readonly (readonly [pattern: string, carrier: string])[] = [
  ['not like|ilike|rlike|regexp|glob|match', '='],
  ['not? similar to', '='],
  ['sounds like', '='],
  ['not? member|submultiset of', '='],
  ['at time zone', '*'],
  ['multiset union|intersect|except all|distinct?', '+'],
  ['operator (', '+'],
  ['escape', '+'],
];
const PHRASE_STARTS = words('not similar sounds member submultiset at multiset operator escape');

/** Reads an operator that stands between two operands. A word with nothing after it is an alias instead. */
export function readBinaryOperator(cursor: Cursor): Piece[] | undefined {
  const from = cursor.at;
  const isWord = cursor.peek()?.kind === 'word';
  if (isWord && !STANDARD.has(cursor.key()) && cursor.sees(',|<end>', 1)) return undefined;
  const phrase = PHRASE_STARTS.has(cursor.key()) ? PHRASES.find(([pattern]) => cursor.take(pattern)) : undefined;
  if (phrase) return riding(canonical(cursor.since(from)), phrase[1]);
  const written = readSymbols(cursor);
  // Or `?!?` would pass as a test for a JSON key, with a negated parameter or the factorial of one.
  if (written === '?' && (cursor.key().startsWith('!') || cursor.key(-2) === '!')) cursor.fail('a key');
  const key = SYNONYMS.get(written) ?? SPELLED.get(written) ?? written;
  if (STANDARD.has(key)) return [key];
  const isLoose = LOOSE.has(key) || cursor.at > from + 1;
  const carrier = TIGHT.has(key) ? '*' : isLoose ? '+' : COMPARISONS.has(key) ? '=' : undefined;
  if (carrier === undefined) cursor.at = from;
  return carrier === undefined ? undefined : riding(key, carrier);
}

/** No operand starts with one of these, so after an operator they can only be more of it: `> =`, `<<|`, `<+>`. */
const CONTINUING = words('= > >> | & && &> <@ @> -> <->');

function readSymbols(cursor: Cursor): string {
  const first = cursor.next();
  let text = first.key;
  if (first.kind !== 'symbol' && !(text === 'not' && cursor.key() === '=')) return text;
  const goesOn = (): boolean =>
    (CONTINUING.has(cursor.key()) &&
      !(cursor.key().startsWith('&') && cursor.touches(1) && cursor.sees('<name>|<number>', 1))) ||
    (cursor.touches() && (cursor.sees('+|~ >|=') || (cursor.key() === '%' && !cursor.touches(1))));
  while (text.length < 4 && (goesOn() || (text === '!' && cursor.key() === '<'))) text += cursor.next().key;
  return text;
}
