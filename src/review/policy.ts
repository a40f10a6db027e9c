import { unique } from '../graph/collections.js';
import type { Issue } from '../graph/model.js';
import type { Config, FoundConfig, PiiConfig } from '../project/config/model.js';
import type { FailOn } from './model.js';
import type { Sides } from './sides.js';

/** The rules that one review is judged by. A pull request can tighten them, but not loosen them. */
export interface Policy extends Pick<PiiConfig, 'allow' | 'deny' | 'waivers' | 'approvers'> {
  /** Each side's `pii.columns`. */
  readonly columns: Sides<readonly string[]>;
  readonly failOn: readonly FailOn[];
}

export function mergePolicy({ base, head }: Sides<Config>): Policy {
  const { allow, waivers, approvers } = base.pii;
  return {
    columns: { base: base.pii.columns, head: head.pii.columns },
    deny: unique([...base.pii.deny, ...head.pii.deny]),
    failOn: unique([...base.failOn, ...head.failOn]),
    allow,
    waivers,
    approvers,
  };
}

/** The config to read a tree under: `steering` says how its SQL is read, and the policy what is read and masked. */
export function readingConfig(steering: Config, { base, head }: Sides<Config>): Config {
  const pii = {
    ...steering.pii,
    masks: base.pii.masks,
    tags: unique([...base.pii.tags, ...head.pii.tags]),
    metaKeys: unique([...base.pii.metaKeys, ...head.pii.metaKeys]),
  };
  return { ...steering, exclude: base.exclude, pii };
}

const ON_MERGE = 'This review uses the value on base; the new one holds once it is merged.';
const UNION = 'This review uses the entries of both sides.';
const STEERS = 'It steers how SQL is read, so the head is also gated under the value on base.';

type Key = readonly [name: string, effect: string, read: (config: Config) => unknown];

const KEYS: readonly Key[] = [
  ['dialect', STEERS, (config) => config.dialect],
  ['default-schema', STEERS, (config) => config.defaultSchema],
  ['variables', STEERS, (config) => config.variables],
  ['catalog', STEERS, (config) => asSet(config.catalog)],
  ['include', UNION, (config) => asSet(config.include)],
  ['exclude', ON_MERGE, (config) => asSet(config.exclude)],
  ['fail-on', UNION, (config) => asSet(config.failOn)],
  ['pii.columns', UNION, ({ pii }) => asSet(pii.columns)],
  ['pii.deny', UNION, ({ pii }) => asSet(pii.deny)],
  ['pii.tags', UNION, ({ pii }) => asSet(pii.tags)],
  ['pii.meta-keys', UNION, ({ pii }) => asSet(pii.metaKeys)],
  ['pii.allow', ON_MERGE, ({ pii }) => asSet(pii.allow)],
  ['pii.masks', ON_MERGE, ({ pii }) => asSet(pii.masks)],
  ['pii.approvers', ON_MERGE, ({ pii }) => asSet(pii.approvers)],
  ['pii.waivers', ON_MERGE, ({ pii }) => asSet(pii.waivers.map((own) => `${own.column} until ${own.expires}`))],
];

function asSet(items: readonly string[]): string[] {
  return unique(items).sort();
}

/** As JSON, but whatever the order of a mapping's keys. */
function canonical(value: unknown): string | undefined {
  return JSON.stringify(value, (_, item: unknown) =>
    item && typeof item === 'object' && !Array.isArray(item)
      ? Object.entries(item).sort(([a], [b]) => (a < b ? -1 : 1))
      : item,
  );
}

function changedKeys({ base, head }: Sides<Config>): Key[] {
  return KEYS.filter(([, , read]) => canonical(read(base)) !== canonical(read(head)));
}

export function steeringChanged(configs: Sides<Config>): boolean {
  return changedKeys(configs).some(([, effect]) => effect === STEERS);
}

export function policyChanges({ base, head }: Sides<FoundConfig>): Issue[] {
  return changedKeys({ base: base.config, head: head.config }).map(([name, effect]) => ({
    code: 'policy-changed',
    severity: 'warning',
    message: `The policy changed at "${name}". ${effect}`,
    subject: name,
    file: head.file ?? base.file ?? '',
    line: head.lineOf(name.split('.')),
  }));
}
