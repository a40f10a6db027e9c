import { foldLogic, type Logic } from '../../lineage/logic.js';

/** Digests of logic that hold from run to run, so that a stored document can be compared with a new one. */
export class Digests {
  private readonly done = new Map<Logic, string>();

  /** Of several pieces of logic in any order. */
  of(logics: readonly Logic[]): string {
    const parts = logics.map((logic) => foldLogic(logic, this.done, digestOf)).sort();
    return parts.length === 1 ? parts.join() : hash(parts.join());
  }
}

function digestOf(logic: Logic, args: string[]): string {
  if (!('op' in logic)) return hash(`\0${logic.table}\0${logic.column ?? ''}`);
  const [first] = args;
  if (logic.choice && first !== undefined && args.every((arg) => arg === first)) return first;
  return hash(`${(logic.unordered ? args.sort() : args).join()}:${logic.op}`);
}

/** 53 bits from two multiplicative lanes. A cryptographic hash of every node would cost more than the analysis. */
function hash(text: string): string {
  let low = 0x811c9dc5;
  let high = 0x9e3779b9;
  for (let index = 0; index < text.length; index++) {
    const code = text.charCodeAt(index);
    low = Math.imul(low ^ code, 0x01000193);
    high = Math.imul((high ^ (high >>> 15)) + code, 0x85ebca6b);
  }
  return ((high >>> 11) * 2 ** 32 + (low >>> 0)).toString(36);
}
