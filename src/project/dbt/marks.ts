import { unique } from '../../graph/collections.js';
import type { ColumnDeclaration } from '../../graph/unit.js';
import { parseMark } from '../../lineage/marks.js';
import type { Mark } from '../../lineage/model.js';
import type { Dialect } from '../../sql/dialect.js';
import type { FrontendSettings } from '../frontend.js';
import { isMapping } from '../variables.js';
import { flagOf, listOf, mappingOf, textOf, textsOf } from './data.js';
import type { Mapping } from './data.js';
import { placeOf } from './model.js';
import type { Entry } from './model.js';

export interface MarkRules {
  readonly piiKeys: FrontendSettings['piiKeys'];
  readonly dialect: Dialect;
  /** Renders the Jinja in a YAML value. */
  render(text: string): string;
}

const SAYS_NOTHING = /^(|none|null|n\/a)$/i;

/** `pii: email` says that it is PII too, and of which kind. */
function piiFlag(value: unknown): boolean | undefined {
  if (value === null || (Array.isArray(value) && value.length === 0) || SAYS_NOTHING.test(textOf(value)?.trim() ?? '?'))
    return undefined;
  return flagOf(value) ?? true;
}

export function ownerOf(value: unknown): string | undefined {
  const { name, email } = mappingOf(value);
  return textsOf(name ?? email ?? value).join(', ') || undefined;
}

/** What `description`, `tags` and `meta` say, each also under `config`. Later layers win, but tags unite. */
export function markOf(
  layers: readonly Mapping[],
  { piiKeys, render }: MarkRules,
  ofColumn: boolean,
): Mark | undefined {
  const all = layers.flatMap((layer) => [layer, mappingOf(layer.config)]);
  const rendered = (value: unknown): unknown => (typeof value === 'string' ? render(value) : value);
  const tags = unique(all.flatMap((layer) => textsOf(layer.tags)).map(render));
  const meta = all
    .flatMap((layer) => Object.entries(mappingOf(layer.meta)))
    .map(([key, value]) => [key, rendered(value)] as const);
  const among = (names: readonly string[], name: string): boolean =>
    names.some((one) => one.toLowerCase() === name.toLowerCase());
  const description = render(all.map((layer) => textOf(layer.description)).findLast(Boolean) ?? '').trim();
  const flags = [
    // dbt keeps a description as the column's `COMMENT`, where a mark counts.
    /\[[^\]]{0,200}pii/i.test(description) ? parseMark(description).mark?.pii : undefined,
    ...meta.filter(([key]) => among(piiKeys.meta, key)).map(([, value]) => piiFlag(value)),
    tags.some((tag) => among(piiKeys.tags, tag)) || undefined,
    all.some((layer) => listOf(layer.policy_tags).length > 0) || undefined,
  ];
  const pii = !ofColumn ? undefined : flags.includes(true) ? true : flags.includes(false) ? false : undefined;
  const owner = ownerOf(meta.findLast(([key]) => key === 'owner')?.[1]);
  const custom = meta
    .filter(([key, value]) => key !== 'owner' && !(ofColumn && among(piiKeys.meta, key)) && value !== null)
    .flatMap(([key, value]) =>
      isMapping(value) ? Object.entries(value).map(([inner, item]) => [`${key}.${inner}`, item]) : [[key, value]],
    )
    .map(([key, value]) => [key, typeof value === 'boolean' ? String(value) : textsOf(value).join(', ')]);
  const mark: Mark = {
    ...(pii !== undefined && { pii }),
    ...(owner !== undefined && { owner }),
    ...(tags.length > 0 && { tags }),
    ...(description && { description }),
    ...(custom.length > 0 && { custom: Object.fromEntries(custom) }),
  };
  return Object.keys(mark).length > 0 ? mark : undefined;
}

export function columnName({ content }: Entry, { dialect, render }: MarkRules): string {
  const name = render(textOf(content.name) ?? '');
  return dialect.foldColumn(flagOf(content.quote) ? `"${name}"` : name);
}

export function columnDeclarations(columns: readonly Entry[], rules: MarkRules): ColumnDeclaration[] {
  return columns
    .map((entry) => ({
      name: columnName(entry, rules),
      type: rules.render(textOf(entry.content.data_type) ?? '').trim() || undefined,
      mark: markOf([entry.content], rules, true),
      place: placeOf(entry),
    }))
    .filter(({ name }) => name !== '');
}
