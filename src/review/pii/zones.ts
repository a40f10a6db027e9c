import { groupBy } from '../../graph/collections.js';
import type { GraphColumn, GraphTable } from '../../graph/model.js';
import { allNames, ColumnPatterns } from '../../graph/pii/patterns.js';
import type { PiiConfig, Waiver } from '../../project/config/model.js';

/** What the policy says of the place where PII arrives. */
export class Zones {
  readonly deny: ColumnPatterns;
  private readonly allow: ColumnPatterns;
  private readonly waived: ColumnPatterns;
  private readonly waivers: ReadonlyMap<string, readonly Waiver[]>;

  /** `today` is `YYYY-MM-DD`. */
  constructor(
    policy: Pick<PiiConfig, 'allow' | 'deny' | 'waivers'>,
    private readonly today: string,
    defaultSchema: string | undefined,
  ) {
    this.allow = new ColumnPatterns(policy.allow, defaultSchema, ownNames);
    this.deny = new ColumnPatterns(policy.deny, defaultSchema);
    this.waivers = groupBy(policy.waivers, (waiver) => waiver.column.toLowerCase());
    this.waived = new ColumnPatterns(this.waivers.keys(), defaultSchema, ownNames);
  }

  /** The pattern that lets PII into the column. */
  allowing(column: GraphColumn): string | undefined {
    return this.allow.findAll(column).find((pattern) => isMeantFor(column.table, pattern));
  }

  /** Expired ones too. */
  waiversOf(column: GraphColumn): Waiver[] {
    const patterns = this.waived.findAll(column).filter((pattern) => isMeantFor(column.table, pattern));
    return patterns.flatMap((pattern) => this.waivers.get(pattern) ?? []);
  }

  standingWaiver(column: GraphColumn): Waiver | undefined {
    return this.waiversOf(column).find((waiver) => waiver.expires === undefined || this.today <= waiver.expires);
  }
}

/** Any query can give a table another spelling, so only the name that it is built under can excuse it. */
function ownNames(table: GraphTable): string[] {
  return table.dbtNode ? allNames(table) : [table.name];
}

/** `staging.*` is about a schema, not about a file called `staging.csv`. */
function isMeantFor({ role, name }: GraphTable, pattern: string): boolean {
  return role !== 'outside' || /[/:@]/.test(pattern) || pattern.toLowerCase().startsWith(name.toLowerCase());
}
