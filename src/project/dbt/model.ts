import type { Place } from '../../graph/model.js';
import type { TableName } from '../../sql/tree.js';
import type { Run } from '../jinja/run.js';
import type { Mapping } from './data.js';
import type { Package, YamlFile } from './package.js';

export type NodeKind = 'model' | 'snapshot' | 'seed' | 'analysis' | 'test';

/** A mapping in a YAML file: the properties of a model, a source's table, an exposure. */
export interface Entry {
  readonly in: YamlFile;
  readonly content: Mapping;
}

export function placeOf({ in: { file, yaml }, content }: Entry, key = 'name'): Place {
  return { file, line: yaml.lineIn(content, key) ?? 1 };
}

/** A template, with where it stands. */
export interface Code extends Place {
  readonly text: string;
}

/** Something that dbt builds or compiles. */
export interface Node {
  readonly kind: NodeKind;
  readonly package: Package;
  readonly name: string;
  readonly version?: { readonly v: string; readonly latest: boolean };
  /** The path under which `dbt_project.yml` configures it. */
  readonly fqn: readonly string[];
  readonly code: Code;
  readonly language: 'sql' | 'python' | 'csv';
  /** Weakest first: the model's, then its version's. */
  readonly entries: readonly Entry[];
  readonly columns: readonly Entry[];
}

/** The arguments of a `ref()` or `source()`. */
export type Reference =
  | { readonly kind: 'ref'; readonly name: string; readonly package?: string; readonly version?: string }
  | { readonly kind: 'source'; readonly source: string; readonly name: string };

/** Where a table is in the warehouse, as far as the repository tells. */
export interface Location {
  readonly database?: string;
  readonly schema?: string;
  readonly identifier: string;
}

/** A table as templates meet it. */
export interface Table extends Location {
  readonly id: TableName;
  /** How rendered SQL names it. Unlike the id of a model, no CTE can hide it. */
  readonly handle: TableName;
  readonly materialized?: string;
  /** The values of a column, where the repository holds its rows. */
  valuesOf?(column: string, run: Run): string[];
  /** What YAML says of its columns. */
  readonly columns: readonly Entry[];
}

/** A model's table name, and the stem of its file. */
export const versionedName = ({ name, version }: Pick<Node, 'name' | 'version'>): string =>
  version ? `${name}_v${version.v.replaceAll('.', '_')}` : name;

export function uniqueId(node: Node): string {
  return [node.kind, node.package.name, node.name, ...(node.version ? [`v${node.version.v}`] : [])].join('.');
}
