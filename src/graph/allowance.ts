import { type Cost, excess } from '../lineage/limits.js';
import type { PastLimit } from '../sql/limits.js';

/** Adds up what statements cost, so that many cannot do what one may not. */
export class Allowance {
  private readonly project: Cost = { steps: 0, size: 0 };
  private readonly files = new Map<string, Cost>();

  charge(file: string, { steps, size }: Cost): void {
    const own = this.files.get(file) ?? { steps: 0, size: 0 };
    this.files.set(file, own);
    for (const total of [own, this.project]) {
      total.steps += steps;
      total.size += size;
    }
  }

  /** Why no more of this file is analysed. */
  refusal(file: string): PastLimit | undefined {
    const own = this.files.get(file);
    return (own && excess(own, 'file')) ?? excess(this.project, 'project');
  }
}
