import { groupBy } from '../../graph/collections.js';
import type { GraphColumn } from '../../graph/model.js';
import { ColumnPatterns } from '../../graph/pii/patterns.js';
import type { PiiConfig, Waiver } from '../../project/config/model.js';

/** What the policy says of the place where PII arrives. */
export class Zones {
  readonly allow: ColumnPatterns;
  readonly deny: ColumnPatterns;
  private readonly waived: ColumnPatterns;
  private readonly waivers: ReadonlyMap<string, readonly Waiver[]>;

  /** `today` is `YYYY-MM-DD`. */
  constructor(
    policy: Pick<PiiConfig, 'allow' | 'deny' | 'waivers'>,
    private readonly today: string,
    defaultSchema: string | undefined,
  ) {
    this.allow = new ColumnPatterns(policy.allow, defaultSchema);
    this.deny = new ColumnPatterns(policy.deny, defaultSchema);
    this.waivers = groupBy(policy.waivers, (waiver) => waiver.column.toLowerCase());
    this.waived = new ColumnPatterns(this.waivers.keys(), defaultSchema);
  }

  /** Expired ones too. */
  waiversOf(column: GraphColumn): Waiver[] {
    return this.waived.findAll(column).flatMap((pattern) => this.waivers.get(pattern) ?? []);
  }

  standingWaiver(column: GraphColumn): Waiver | undefined {
    return this.waiversOf(column).find((waiver) => waiver.expires === undefined || this.today <= waiver.expires);
  }
}
