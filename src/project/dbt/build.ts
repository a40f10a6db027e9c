import { ensure, groupBy } from '../../graph/collections.js';
import type { Value } from '../jinja/values.js';
import type { DbtPythonModel } from '../python/dbt-model.js';
import type { Artifacts } from './artifacts.js';
import { memberOf } from './data.js';
import { uniqueId } from './model.js';
import type { Entry, Location, Node, Reference, Table } from './model.js';
import { Namespaces } from './namespaces.js';
import { nameOfEntry, sectionOf } from './nodes.js';
import type { Package } from './package.js';
import { UNKNOWN_DATABASE } from './relation.js';
import { configure, renderSetting } from './settings.js';
import type { Configured } from './settings.js';
import { sourcesOf } from './sources.js';
import type { Source } from './sources.js';
import type { Target } from './target.js';
import type { Workspace } from './workspace.js';

/** One root project with its packages, as a run of dbt in its folder would see them. */
export class Build {
  readonly namespaces: Namespaces;
  readonly nodes: readonly Configured[];
  readonly sources: readonly Source[];
  /** The names of the nodes that are disabled. */
  readonly disabled = new Set<string>();
  private readonly nodesByName: ReadonlyMap<string, readonly Configured[]>;
  private readonly sourcesByName: ReadonlyMap<string, readonly Source[]>;
  private readonly renderings = new Map<Package, Map<string, readonly string[]>>();
  private readonly pythonModels = new Map<Node, DbtPythonModel | undefined>();
  private groups?: ReadonlyMap<string, readonly Entry[]>;
  private readonly graphParts = new Map<string, Value>();

  constructor(
    readonly workspace: Workspace,
    readonly root: Package,
    /** The root first. */
    readonly packages: ReadonlyMap<Package, readonly Node[]>,
    readonly target: Target,
    readonly artifacts: Artifacts,
  ) {
    const libraries = [...packages.keys()].reverse().map(({ name, macros }) => [name, macros] as const);
    this.namespaces = new Namespaces(
      root,
      new Map([...artifacts.macros, ...libraries]),
      workspace.builtins,
      target.adapter,
    );
    this.sources = [...packages.keys()].flatMap((owner) => sourcesOf(owner, this));
    this.nodes = [...packages.values()]
      .flat()
      .flatMap((node) => configure(node, this) ?? (this.disabled.add(node.name), []));
    this.nodesByName = groupBy(
      this.nodes.filter(({ node }) => node.kind !== 'test' && node.kind !== 'analysis'),
      ({ node }) => node.name,
    );
    this.sourcesByName = groupBy(this.sources, ({ source, name }) => `${source}\0${name}`);
  }

  /** In dbt's order: the command line, then the root project, then the package; a package's own section before the rest. */
  variable(name: string, from: Package): unknown {
    const scopes = [this.root, from].flatMap(({ vars }) => [memberOf(vars, from.name), vars]);
    return [this.workspace.settings.variables, ...scopes]
      .map((scope) => memberOf(scope, name))
      .find((value) => value !== undefined);
  }

  doc(name: string, from: Package): string {
    for (const { docs } of [from, ...this.packages.keys()]) if (docs.has(name)) return docs.get(name) ?? '';
    return '';
  }

  group(name: string): Entry | undefined {
    this.groups ??= groupBy(
      [...this.packages.keys()].flatMap((owner) => sectionOf(owner, 'groups')),
      nameOfEntry,
    );
    return this.groups.get(name)?.[0];
  }

  /** Every text that a YAML value may render to, the usual one first. */
  rendered(text: string, from: Package): readonly string[] {
    if (!text.includes('{')) return [text];
    return ensure(
      ensure(this.renderings, from, () => new Map()),
      text,
      () => renderSetting(text, from, this),
    );
  }

  resolve(reference: Reference, from: Package): Configured | Source | undefined {
    if (reference.kind === 'source') {
      const found = this.sourcesByName.get(`${reference.source}\0${reference.name}`) ?? [];
      return (
        found.find((source) => source.enabled && source.package === from) ??
        found.find(({ enabled }) => enabled) ??
        found[0]
      );
    }
    const fits = (this.nodesByName.get(reference.name) ?? []).filter(
      ({ node: { version, package: owner } }) =>
        (reference.package ?? owner.name) === owner.name &&
        (reference.version === undefined ? (version?.latest ?? true) : reference.version === version?.v),
    );
    return fits.find(({ node }) => node.package === from) ?? fits[0];
  }

  uniqueIdOf(reference: Reference, from: Package): string | undefined {
    const found = this.resolve(reference, from);
    return found && ('node' in found ? uniqueId(found.node) : found.uniqueId);
  }

  pythonModel(node: Node): DbtPythonModel | undefined {
    if (node.language !== 'python') return undefined;
    return ensure(this.pythonModels, node, () => this.workspace.readPythonModel?.(node.code.text, node.code.file));
  }

  remembered(name: string, make: () => Value): Value {
    return ensure(this.graphParts, name, make);
  }

  /** A table that the project does not describe. */
  foreignTable(location: Location): Table {
    const { database, schema, identifier } = location;
    const parts = [database === UNKNOWN_DATABASE || schema === undefined ? undefined : database, schema, identifier];
    const id = parts.flatMap((part) => (part === undefined ? [] : this.target.dialect.foldTable(part)));
    return { ...location, id, handle: id, columns: [] };
  }

  /** What a reference to nothing reads: the table that it would be. */
  missingTable(reference: Reference): Table {
    if (reference.kind === 'source') return this.foreignTable({ schema: reference.source, identifier: reference.name });
    return this.foreignTable({
      identifier: reference.version === undefined ? reference.name : `${reference.name}_v${reference.version}`,
    });
  }
}
