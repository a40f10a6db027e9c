import type { ColumnDeclaration, Exposure, TableDeclaration } from '../../graph/unit.js';
import type { Build } from './build.js';
import { configOf } from './config.js';
import type { Tables } from './context.js';
import { flagOf, mappingOf, textOf, textsOf } from './data.js';
import { columnDeclarations, markOf, ownerOf } from './marks.js';
import type { MarkRules } from './marks.js';
import { placeOf } from './model.js';
import type { Entry } from './model.js';
import { nameOfEntry, sectionOf } from './nodes.js';
import type { Package } from './package.js';
import type { Member, View } from './registry.js';
import { referencesIn } from './settings.js';

function rulesOf(build: Build, owner: Package): MarkRules {
  return {
    piiKeys: build.workspace.settings.piiKeys,
    dialect: build.target.dialect,
    render: (text) => build.rendered(text, owner)[0] ?? text,
  };
}

/** What YAML and settings say of a node's table. */
export function nodeDeclaration({ id, aliases, handle, views, materialized }: Member, view: View): TableDeclaration {
  const { node, settings, build } = view;
  const rules = rulesOf(build, node.package);
  const group = textOf(settings.group ?? node.entries.at(-1)?.content.group);
  const owner = ownerOf(group === undefined ? undefined : build.group(group)?.content.owner);
  const layers = [
    { meta: { owner } },
    ...node.entries.map(({ content }) => content),
    { tags: settings.tags, meta: settings.meta },
  ];
  const builds = node.kind !== 'analysis' && node.kind !== 'test';
  return {
    name: id,
    aliases,
    handle,
    role: views.every(({ transient }) => transient) ? 'transient' : materialized === 'view' ? 'view' : 'table',
    mark: markOf(layers, rules, false),
    columns: columnDeclarations(node.columns, rules),
    dbtNode: builds ? [node.name, ...(node.version ? [`v${node.version.v}`] : [])].join('.') : undefined,
    place: { file: node.code.file, line: node.code.line },
  };
}

/** What sources, `manifest.json` and `catalog.json` say of a table. */
export function outerDeclarations(member: Member): TableDeclaration[] {
  const { id: name, aliases, views, sources, fromManifest } = member;
  // With no other name it is free to be a table that plain SQL spells at greater length.
  const names = {
    name,
    aliases,
    ...((aliases.length > 0 || views.length > 0 || fromManifest) && { handle: member.handle }),
  };
  const described = sources.map(({ source, build }): TableDeclaration => {
    const rules = rulesOf(build, source.package);
    return {
      ...names,
      mark: markOf(source.layers, rules, false),
      columns: columnDeclarations(source.columns, rules),
      place: source.place,
    };
  });
  if (fromManifest) {
    const { build } = fromManifest;
    const [rules, node] = [rulesOf(build, build.root), mappingOf(build.artifacts.nodes.get(fromManifest.uniqueId))];
    const place = { file: build.artifacts.manifestFile ?? '', line: 1 };
    described.push({
      ...names,
      role: 'table',
      mark: markOf([node], rules, false),
      columns: columnDeclarations(member.columns, rules),
      place,
    });
  }
  const listed = views.length > 0 ? [] : catalogColumns(member, described);
  const [first] = described;
  return first && listed.length > 0
    ? [...described, { ...names, complete: true, columns: listed, place: first.place }]
    : described;
}

/** A column that YAML describes stays, since the catalog may be older. */
function catalogColumns(
  { sources, fromManifest }: Member,
  described: readonly TableDeclaration[],
): ColumnDeclaration[] {
  const keys = [
    ...sources.map(({ source, build }) => ({ build, uniqueId: source.uniqueId })),
    ...(fromManifest ? [fromManifest] : []),
  ];
  const found = keys.flatMap(({ build, uniqueId: id }) =>
    (build.artifacts.columns.get(id) ?? []).map(({ name, type }) => ({
      name: build.target.dialect.foldColumn(name),
      type,
    })),
  );
  if (found.length === 0) return [];
  const columns = new Map<string, ColumnDeclaration>(found.map((column) => [column.name, column]));
  for (const column of described.flatMap((declaration) => declaration.columns ?? [])) {
    const [name = ''] = column.name.split('.');
    if (!columns.has(name)) columns.set(name, { name });
  }
  return [...columns.values()];
}

export function exposuresOf(owner: Package, build: Build, tables: Tables): Exposure[] {
  const { render } = rulesOf(build, owner);
  const text = (value: unknown): string | undefined => render(textOf(value) ?? '').trim() || undefined;
  const enabled = (entry: Entry): boolean => {
    const { enabled: flag } = configOf(entry).content;
    return flagOf(text(flag) ?? flag) !== false;
  };
  return sectionOf(owner, 'exposures')
    .filter(enabled)
    .map((entry) => ({
      name: nameOfEntry(entry),
      type: text(entry.content.type) ?? 'dashboard',
      owner: text(ownerOf(entry.content.owner)),
      url: text(entry.content.url),
      tables: textsOf(entry.content.depends_on)
        .flatMap((expression) => referencesIn(expression, owner, build))
        .map((reference) => (tables.find(reference, owner) ?? build.missingTable(reference)).id),
      place: placeOf(entry),
    }));
}
