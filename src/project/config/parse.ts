import { isMapping } from '../variables.js';
import { readYaml } from '../yaml.js';
import type { Yaml } from '../yaml.js';
import { parseDialect } from './choices.js';
import { ConfigError } from './error.js';
import { describeIssue } from './faults.js';
import { DEFAULT_CONFIG } from './model.js';
import type { Config, FoundConfig } from './model.js';
import { configSchema } from './schema.js';
import type { WrittenConfig } from './schema.js';

/** Reads the text of a config file, or throws a `ConfigError` that lists its faults. */
export function parseConfig(text: string, file = 'lineage-guard.yml'): FoundConfig {
  const yaml = readYaml(text);
  if (yaml.fault) throw new ConfigError(file, [{ ...yaml.fault, message: `Not valid YAML: ${yaml.fault.message}.` }]);
  const parsed = configSchema.safeParse(lenient(yaml.value ?? {}), { reportInput: true });
  const faults = [
    ...yaml.repeatedKeys.map(({ key, line }) => ({ line, message: `The key "${key}" stands twice. Merge the two.` })),
    ...(parsed.error?.issues.flatMap((issue) => describeIssue(issue, yaml)) ?? []),
  ].sort((a, b) => a.line - b.line);
  if (!parsed.success || faults.length > 0) throw new ConfigError(file, faults);
  return { config: withDefaults(parsed.data, yaml), file, lineOf: yaml.lineOf };
}

/** A key whose items are all commented out counts as absent, and a dialect may be in any letter case. */
function lenient(written: unknown): unknown {
  if (!isMapping(written)) return written;
  const config = withoutEmptyKeys(written);
  if (isMapping(config.pii)) config.pii = withoutEmptyKeys(config.pii);
  if (typeof config.dialect === 'string') config.dialect = config.dialect.toLowerCase();
  return config;
}

function withoutEmptyKeys(mapping: Readonly<Record<string, unknown>>): Record<string, unknown> {
  return Object.fromEntries(Object.entries(mapping).map(([key, value]) => [key, value ?? undefined]));
}

function withDefaults(written: WrittenConfig, yaml: Yaml): Config {
  const { pii = {} } = written;
  const logins = (names: string | string[] = []): string[] => [names].flat().map((name) => name.replace(/^@/, ''));
  return {
    ...(written.dialect && { dialect: parseDialect(written.dialect) }),
    ...(written['default-schema'] && { defaultSchema: written['default-schema'] }),
    include: written.include ?? [],
    exclude: written.exclude ?? [],
    variables: written.variables ?? {},
    failOn: written['fail-on'] ?? DEFAULT_CONFIG.failOn,
    catalog: written.catalog ?? [],
    owners: new Map(Object.entries(written.owners ?? {}).map(([owner, names]) => [owner, logins(names)])),
    pii: {
      columns: pii.columns ?? [],
      allow: pii.allow ?? [],
      deny: pii.deny ?? [],
      masks: pii.masks ?? [],
      approvers: logins(pii.approvers),
      waivers: (pii.waivers ?? []).map((waiver, at) => ({ ...waiver, line: yaml.lineOf(['pii', 'waivers', at]) })),
      tags: [...new Set([...DEFAULT_CONFIG.pii.tags, ...(pii.tags ?? [])])],
      metaKeys: [...new Set([...DEFAULT_CONFIG.pii.metaKeys, ...(pii['meta-keys'] ?? [])])],
    },
  };
}
