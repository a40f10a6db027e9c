import type { DialectName } from '../../sql/dialect.js';

/** Where the config is looked for; the first that exists counts. */
export const CONFIG_FILES: readonly string[] = [
  'lineage-guard.yml',
  'lineage-guard.yaml',
  '.github/lineage-guard.yml',
  '.github/lineage-guard.yaml',
];

export const FAIL_ON = ['pii', 'breaking', 'error', 'warning', 'suspected'] as const;
export type FailOn = (typeof FAIL_ON)[number];

export interface Waiver {
  /** A column id or pattern. */
  readonly column: string;
  readonly reason: string;
  /** The last day on which it holds, as `YYYY-MM-DD`. */
  readonly expires?: string;
  /** In the config file. */
  readonly line?: number;
}

export interface PiiConfig {
  readonly columns: readonly string[];
  readonly allow: readonly string[];
  readonly deny: readonly string[];
  readonly masks: readonly string[];
  readonly approvers: readonly string[];
  readonly waivers: readonly Waiver[];
  /** The tags and `meta` keys that mark a column in dbt's YAML. The defaults are always among them. */
  readonly tags: readonly string[];
  readonly metaKeys: readonly string[];
}

/** `lineage-guard.yml`, with its defaults filled in. */
export interface Config {
  readonly dialect?: DialectName;
  readonly defaultSchema?: string;
  /** None means everything. */
  readonly include: readonly string[];
  readonly exclude: readonly string[];
  readonly variables: Readonly<Record<string, unknown>>;
  readonly failOn: readonly FailOn[];
  /** Schema files and `information_schema` CSV dumps, as paths or globs from the root. */
  readonly catalog: readonly string[];
  /** From an owner, as marks spell it, to GitHub logins and `org/team` names, without `@`. */
  readonly owners: ReadonlyMap<string, readonly string[]>;
  readonly pii: PiiConfig;
}

export const DEFAULT_CONFIG: Config = {
  include: [],
  exclude: [],
  variables: {},
  failOn: ['pii', 'breaking'],
  catalog: [],
  owners: new Map(),
  pii: {
    columns: [],
    allow: [],
    deny: [],
    masks: [],
    approvers: [],
    waivers: [],
    tags: ['pii'],
    metaKeys: ['pii', 'contains_pii'],
  },
};

export interface FoundConfig {
  readonly config: Config;
  /** Absent when the tree has none, and the defaults apply. */
  readonly file?: string;
  /** The line of a key or item, as the file spells it: `lineOf(['pii', 'allow', 0])`. */
  lineOf(path: readonly (string | number)[]): number;
}
