import { dataIn } from '../frames/column.js';
import { OverBudget } from '../syntax/ast.js';
import type { Hole, Literal, Piece, Text, Value } from './values.js';

const MOST_PIECES = 50_000;
const MOST_CHARACTERS = 4_000_000;

export const isLiteral = (piece: Piece): piece is Literal => 'text' in piece;

export const textOf = (text: string, at: number): Text => ({ kind: 'text', pieces: [{ text, at }] });

export const lengthOf = ({ pieces }: Text): number =>
  pieces.reduce((sum, piece) => sum + (isLiteral(piece) ? piece.text.length : 1), 0);

export function joinPieces(pieces: readonly Piece[]): Text {
  const text: Text = { kind: 'text', pieces: pieces.filter((piece) => !isLiteral(piece) || piece.text !== '') };
  if (pieces.length > MOST_PIECES || lengthOf(text) > MOST_CHARACTERS)
    throw new OverBudget('it builds too long a string');
  return text;
}

/** The characters, if they are all known. */
export function known(value: Value | undefined): string | undefined {
  return value?.kind === 'text' && value.pieces.every(isLiteral) ? spell(value) : undefined;
}

export function spell({ pieces }: Text, fill = (hole: Hole): string => `{${hole.label}}`): string {
  let text = '';
  for (const piece of pieces) text += isLiteral(piece) ? piece.text : fill(piece);
  return text;
}

/** The names left out, if the value stands for the name of each unlisted column of a frame. */
export function eachColumnBut(value: Value | undefined): Set<string> | undefined {
  if (value?.kind !== 'text') return undefined;
  return value.pieces.flatMap((piece) => (isLiteral(piece) ? [] : (piece.eachColumnBut ?? []))).at(0);
}

/** What `str()` gives. */
export function asText(value: Value, at: number): Text {
  if (value.kind === 'text') return value;
  if (value.kind === 'constant') {
    const { value: plain } = value;
    return textOf(plain === null ? 'None' : plain === true ? 'True' : plain === false ? 'False' : String(plain), at);
  }
  if (value.kind === 'list' && !value.inexact && value.items.value.every((item) => item.kind !== 'list')) {
    const items = value.items.value.map((item) => quoted(item, at));
    return joinPieces([{ text: '(', at }, ...joinTexts(textOf(', ', at), items).pieces, { text: ')', at }]);
  }
  const label = value.kind === 'unknown' ? value.label : 'value';
  return { kind: 'text', pieces: [{ label, column: dataIn(value) }] };
}

/** What `repr()` gives. */
export function quoted(value: Value, at: number): Text {
  const quote = { text: "'", at };
  return value.kind === 'text' ? joinPieces([quote, ...value.pieces, quote]) : asText(value, at);
}

export function joinTexts(separator: Text, items: readonly Text[]): Text {
  return joinPieces(items.flatMap((item, index) => (index > 0 ? [...separator.pieces, ...item.pieces] : item.pieces)));
}

/** Replaces each match in the known characters. Everything else keeps its place in the source. */
export function substitute(text: Text, pattern: RegExp, replace: (match: RegExpExecArray, at: number) => Text): Text {
  let length = 0;
  return joinPieces(
    text.pieces.flatMap((piece): Piece[] => {
      if (!isLiteral(piece)) return [piece];
      const pieces: (readonly Piece[])[] = [];
      let from = 0;
      for (const match of piece.text.matchAll(pattern)) {
        const replacement = replace(match, piece.at);
        length += lengthOf(replacement);
        if (length > MOST_CHARACTERS) throw new OverBudget('it builds too long a string');
        pieces.push([{ ...piece, text: piece.text.slice(from, match.index) }], replacement.pieces);
        from = match.index + match[0].length;
      }
      return [...pieces.flat(), { ...piece, text: piece.text.slice(from) }];
    }),
  );
}
