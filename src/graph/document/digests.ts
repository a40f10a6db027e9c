import { foldLogic, type Logic, unordered } from '../../lineage/logic.js';

/** Digests of logic that hold from run to run, so that a stored document can be compared with a new one. */
export class Digests {
  private readonly done = new Map<Logic, number>();

  /** Of several pieces of logic in any order. */
  of(logics: readonly Logic[]): string {
    const [only, second] = logics;
    return foldLogic(only && !second ? only : unordered('all', logics), this.done, digestOf).toString(36);
  }
}

function digestOf(logic: Logic, args: number[]): number {
  if (!('op' in logic)) return hash(logic.column ?? '', [hash(logic.table, [])]);
  const [first] = args;
  if (logic.choice && first !== undefined && args.every((arg) => arg === first)) return first;
  return hash(logic.op, logic.unordered ? args.sort((a, b) => a - b) : args);
}

/** 53 bits from two multiplicative lanes. A cryptographic hash of every node would cost more than the analysis. */
function hash(text: string, digests: readonly number[]): number {
  let low = 0x811c9dc5;
  let high = 0x9e3779b9 ^ digests.length;
  const length = text.length + 2 * digests.length;
  for (let index = 0; index < length; index++) {
    const half = index - text.length;
    const digest = half < 0 ? text.charCodeAt(index) : (digests[half >> 1] as number);
    const word = (half > 0 && half % 2 === 1 ? digest / 2 ** 32 : digest) | 0;
    low = Math.imul(low ^ (low >>> 16) ^ word, 0x01000193);
    high = Math.imul((high ^ (high >>> 15)) + word, 0x85ebca6b);
  }
  return (high >>> 11) * 2 ** 32 + (low >>> 0);
}
