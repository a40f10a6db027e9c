import { isMapping } from '../variables.js';
import { listOf, mappingOf, memberOf, textOf } from './data.js';
import type { Mapping } from './data.js';
import { placeOf } from './model.js';
import type { Code, Entry, NodeKind } from './model.js';
import type { Package } from './package.js';

const SECTIONS: Readonly<Record<NodeKind | 'source', readonly string[]>> = {
  model: ['models'],
  snapshot: ['snapshots'],
  seed: ['seeds'],
  analysis: ['analyses'],
  test: ['tests', 'data_tests'],
  source: ['sources'],
};
/** Settings that hold SQL which is run beside the node's own. */
export const HOOK_KEYS = ['sql_header', 'pre_hook', 'pre-hook', 'post_hook', 'post-hook'];
/** Settings whose value is a mapping, which with no `+` would pass for a folder. */
const MAPPING_SETTINGS = new Set([...HOOK_KEYS, 'meta', 'column_types', 'snapshot_meta_column_names', 'partition_by']);

/** The levels of a `dbt_project.yml` that apply to a node, outermost first. */
export function folderLayers(owner: Package, kind: NodeKind | 'source', fqn: readonly string[]): Entry[] {
  return SECTIONS[kind].flatMap((section) => {
    const layers: Entry[] = [];
    for (
      let level = owner.project.content[section];
      isMapping(level);
      level = memberOf(level, fqn[layers.length - 1] ?? '')
    )
      layers.push({ in: owner.project, content: level });
    return layers;
  });
}

export const configOf = (entry: Entry): Entry => ({ in: entry.in, content: mappingOf(entry.content.config) });

/** A layer's settings without their `+`, and without the folders below it. */
export function settingsOf({ content, in: { file } }: Entry): Mapping {
  const inProject = /dbt_project\.ya?ml$/.test(file);
  const isSetting = ([key, value]: [string, unknown]): boolean =>
    !inProject || key.startsWith('+') || MAPPING_SETTINGS.has(key) || (value !== null && !isMapping(value));
  return Object.fromEntries(
    Object.entries(content)
      .filter(isSetting)
      .map(([key, value]) => [key.replace(/^\+\s*/, ''), value]),
  );
}

/** Later settings win, but tags and hooks add up and `meta` merges. */
export function mergeSettings(layers: readonly Mapping[]): Mapping {
  const merged = new Map<string, unknown>();
  for (const [key, value] of layers.flatMap((layer) => Object.entries(layer))) {
    const earlier = merged.get(key);
    if (key === 'tags' || HOOK_KEYS.includes(key)) merged.set(key, [...listOf(earlier), ...listOf(value)]);
    else
      merged.set(
        key,
        key === 'meta' || key === 'column_types' ? { ...mappingOf(earlier), ...mappingOf(value) } : value,
      );
  }
  return Object.fromEntries(merged);
}

/** A hook is SQL, or a mapping with `sql`, which dbt's `before_begin()` and its like write as JSON. */
export function hookText(hook: unknown): string {
  const text = textOf(hook) ?? textOf(mappingOf(hook).sql) ?? '';
  if (!/^\s*\{\s*"/.test(text)) return text;
  try {
    return textOf(mappingOf(JSON.parse(text)).sql) ?? text;
  } catch {
    return text;
  }
}

/** The SQL under these keys of a YAML mapping. */
export function hooksIn(layer: Entry, keys: readonly string[]): Code[] {
  return keys
    .flatMap((key) => [key, `+${key}`])
    .flatMap((key) => {
      const [hooks, { file, line }] = [listOf(layer.content[key]), placeOf(layer, key)];
      return hooks.map((hook, at) => ({ file, line: layer.in.yaml.lineIn(hooks, at) ?? line, text: hookText(hook) }));
    })
    .filter(({ text }) => text.trim() !== '');
}
