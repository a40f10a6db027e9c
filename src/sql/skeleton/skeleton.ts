import { Refusal } from '../refusal.js';
import type { Cursor } from '../tokens/cursor.js';
import type { Expression, Query, Select } from '../tree.js';
import { knownValue, type Piece, type Slot } from './piece.js';

/** A query as the text for a parser, with the slots that its names stand for. */
export class Skeleton {
  readonly text: string;
  private readonly slots: Slot[] = [];
  private readonly unused: Set<Slot>;

  constructor(
    piece: Piece,
    readonly start: number,
  ) {
    const words: string[] = [];
    this.print(piece, words);
    this.text = words.join(' ');
    this.unused = new Set(this.slots);
  }

  private print(piece: Piece, words: string[]): void {
    if (typeof piece === 'string') words.push(piece);
    else if ('role' in piece) words.push(`${piece.role === 'ending' ? '' : 'n'}${this.slots.push(piece) - 1}`);
    else for (const inner of piece) this.print(inner, words);
  }

  /** The slot that a parser found under `name`, where one of that role must stand. */
  slot<Role extends Slot['role']>(name: unknown, role: Role): Extract<Slot, { role: Role }> {
    const slot = this.find(name);
    if (slot?.role !== role) throw this.misread();
    this.unused.delete(slot);
    return slot as Extract<Slot, { role: Role }>;
  }

  find(name: unknown): Slot | undefined {
    const text = String(name);
    return this.slots[Number(text.startsWith('n') ? text.slice(1) : text)];
  }

  /** A parser that passes over any part of the query has not read it. */
  assertUsedUp(): void {
    if (this.unused.size > 0) throw this.misread();
  }

  misread(): Refusal {
    return new Refusal('the parser misread it', this.start);
  }
}

export function parseQuery(piece: Piece, cursor: Cursor): Query {
  const { reading } = cursor;
  const skeleton = new Skeleton(piece, cursor.tokens[0]?.start ?? cursor.start);
  reading.usedParser = true;
  const query = reading.parser.parse(skeleton, reading.dialect);
  skeleton.assertUsedUp();
  return query;
}

export function parseExpression(piece: Piece, cursor: Cursor): Expression {
  const value = knownValue(piece);
  if (value) return value;
  const list: Slot = {
    role: 'select',
    joins: [],
    build: ({ values }) => ({ kind: 'select', items: values.map((each) => ({ value: each })), from: [] }),
  };
  return (parseQuery(['select', list, ',', piece], cursor).body as Select).items[0]?.value ?? cursor.fail();
}
