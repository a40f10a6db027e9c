import { callable, Members } from '../jinja/callable.js';
import { Dict, fromData } from '../jinja/values.js';
import type { Value } from '../jinja/values.js';
import type { Build } from './build.js';
import type { Tables } from './context.js';
import { listOf, mappingOf } from './data.js';
import type { Mapping } from './data.js';
import { uniqueId, versionedName } from './model.js';
import type { Entry, Node, Table } from './model.js';
import { nameOfEntry } from './nodes.js';
import { UNKNOWN_DATABASE, UNKNOWN_SCHEMA } from './relation.js';

/** Macros that mask columns by their `meta` read it from here. */
function columnsOf(columns: readonly Entry[]): Mapping {
  const described = ({ content }: Entry): Mapping => {
    const config = mappingOf(content.config);
    const [meta, tags] = [
      { ...mappingOf(content.meta), ...mappingOf(config.meta) },
      [...listOf(content.tags), ...listOf(config.tags)],
    ];
    return {
      name: content.name,
      description: content.description ?? '',
      data_type: content.data_type,
      meta,
      tags,
      config: { meta, tags },
    };
  };
  return Object.fromEntries(columns.map((entry) => [nameOfEntry(entry), described(entry)]));
}

const located = (table: Table | undefined): Mapping => ({
  database: table?.database ?? UNKNOWN_DATABASE,
  schema: table?.schema ?? UNKNOWN_SCHEMA,
});

/** A node as dbt's `model` and `graph.nodes` show it. */
export function nodeValue(node: Node, settings: Mapping, table?: Table, dependsOn: readonly string[] = []): Value {
  const meta = Object.assign(
    {},
    ...node.entries.map(({ content }) => mappingOf(content.meta)),
    mappingOf(settings.meta),
  ) as Mapping;
  const tags = listOf(settings.tags);
  const path = [...node.fqn.slice(1, node.version ? -2 : -1), node.code.file.split('/').at(-1)].join('/');
  return fromData({
    ...located(table),
    name: node.name,
    alias: table?.identifier ?? versionedName(node),
    version: node.version?.v,
    unique_id: uniqueId(node),
    resource_type: node.kind,
    package_name: node.package.name,
    fqn: node.fqn,
    path,
    original_file_path: node.code.file.slice(node.package.folder ? node.package.folder.length + 1 : 0),
    description: node.entries.at(-1)?.content.description ?? '',
    config: {
      enabled: true,
      materialized: node.kind === 'model' ? 'view' : node.kind,
      schema: null,
      alias: null,
      ...settings,
      meta,
      tags,
    },
    meta,
    tags,
    columns: columnsOf(node.columns),
    depends_on: { nodes: dependsOn, macros: [] },
  });
}

/** dbt's `graph`, which is empty until a template executes. */
export function graphValue(build: Build | undefined, tables: Tables | undefined): Value {
  if (!build) return new Dict();
  // As in dbt, it is made once and shared by all renderings.
  const part = (name: string, make: () => [string, Value][]) => (): Value =>
    build.remembered(name, () => new Dict(make()));
  const members = {
    nodes: part('nodes', () =>
      build.nodes.map(({ node, settings, references }) => {
        const table = tables?.find(
          { kind: 'ref', name: node.name, package: node.package.name, version: node.version?.v },
          node.package,
        );
        const dependsOn = references.flatMap((reference) => build.uniqueIdOf(reference, node.package) ?? []);
        return [uniqueId(node), nodeValue(node, settings, table, dependsOn)];
      }),
    ),
    sources: part('sources', () =>
      build.sources.map(({ uniqueId: id, source, name, location, columns, package: owner, layers }) => {
        const meta = Object.assign({}, ...layers.map((layer) => mappingOf(layer.meta))) as Mapping;
        const tags = layers.flatMap((layer) => listOf(layer.tags));
        const data = {
          unique_id: id,
          resource_type: 'source',
          package_name: owner.name,
          source_name: source,
          name,
          meta,
          tags,
        };
        return [
          id,
          fromData({
            ...located(undefined),
            ...location,
            ...data,
            config: { meta, tags },
            columns: columnsOf(columns),
          }),
        ];
      }),
    ),
  };
  const graph: Members = new Members('graph', members, (name, run) =>
    name === 'get' ? callable('key default', (_, key) => graph.attribute(String(key), run) ?? new Dict()) : new Dict(),
  );
  return graph;
}
