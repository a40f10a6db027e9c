import { append, ensure, reachable } from '../../graph/collections.js';
import type { TableName } from '../../sql/tree.js';
import type { Build } from './build.js';
import type { Tables } from './context.js';
import { mappingOf, mappingsOf, textOf } from './data.js';
import { versionedName } from './model.js';
import type { Entry, Location, Reference, Table } from './model.js';
import type { Package } from './package.js';
import { UNKNOWN_SCHEMA } from './relation.js';
import { seedValues } from './seed.js';
import type { Configured } from './settings.js';
import type { Source } from './sources.js';

/** A node as one root project builds it. A package that the repository holds is built by each that uses it. */
export interface View extends Configured {
  readonly build: Build;
}

/** One table of the graph, with all that defines or describes it. */
export interface Member extends Table {
  aliases: TableName[];
  readonly columns: Entry[];
  readonly views: View[];
  readonly sources: { readonly source: Source; readonly build: Build }[];
  /** A node of a package that is not installed, which `manifest.json` knows. */
  readonly fromManifest?: { readonly build: Build; readonly uniqueId: string };
}

const keyOf = (name: TableName): string => name.join('.');
const isCheck = ({ node }: Configured): boolean => node.kind === 'test' || node.kind === 'analysis';

/** Gives the tables of all the dbt projects in a tree their ids, and finds the table that a reference means. */
export class Registry {
  readonly members: Member[] = [];
  private readonly byId = new Map<string, Member>();
  private readonly byDefinition = new Map<Configured | Source, Member>();
  private readonly byIdentifier = new Map<string, Member[]>();
  private readonly taken = new Set<string>();
  private readonly fromManifests = new Map<string, Member>();

  constructor(private readonly builds: readonly Build[]) {
    const sources = builds.flatMap((build) => build.sources.map((source) => ({ source, build })));
    for (const { source, build } of sources) this.taken.add(keyOf(fold([source.source, source.name], build)));
    const nodes = builds.flatMap((build) => build.nodes.map((configured) => ({ configured, build })));
    const byName = new Map<string, Member>();
    for (const { configured, build } of nodes.toSorted(
      (a, b) => Number(isCheck(a.configured)) - Number(isCheck(b.configured)),
    )) {
      const { node } = configured;
      const name = [node.package.folder, isCheck(configured) ? node.code.file : '', versionedName(node)].join('\0');
      const member = ensure(byName, name, () => this.addNode(configured, build));
      this.byDefinition.set(configured, member);
      // Built on its own, a package may lack the models that its users supply.
      const whole = (): boolean => configured.references.every((reference) => build.resolve(reference, node.package));
      if (member.views.every((view) => view.build === build) || whole()) member.views.push({ ...configured, build });
    }
    // A source that is called as it lies keeps its id when another points at the same table.
    const asItLies = ({ source: { source, name, location } }: (typeof sources)[number]): number =>
      Number(source === location.schema && name === location.identifier);
    for (const { source, build } of sources.toSorted((a, b) => asItLies(b) - asItLies(a)))
      this.addSource(source, build);
    for (const build of builds) this.addManifestNodes(build);
    // An id always means its own table.
    for (const member of this.members) member.aliases = member.aliases.filter((alias) => !this.byId.has(keyOf(alias)));
  }

  tablesFor(build: Build): Tables {
    return {
      find: (reference, from) => this.find(reference, from, build),
      at: (location) => this.lyingAt(location, build)[0],
      all: () => this.members,
    };
  }

  private find(reference: Reference, from: Package, build: Build): Member | undefined {
    let found = build.resolve(reference, from);
    if (!found && reference.kind === 'ref') {
      const other = this.builds.find(({ root }) => root.name === reference.package);
      found = other?.resolve(reference, other.root);
    }
    if (found) return this.byDefinition.get(found);
    return reference.kind === 'ref' ? this.fromManifests.get(`${build.root.folder}\0${reference.name}`) : undefined;
  }

  private addNode(configured: Configured, build: Build): Member {
    const { node, location, settings } = configured;
    const name = versionedName(node);
    const id = this.freeId([[name], [isCheck(configured) ? node.kind : node.package.name, name]], build);
    const materialized = textOf(settings.materialized) ?? (node.kind === 'model' ? 'view' : 'table');
    const where = configured.transient ? { identifier: name } : location;
    const valuesOf: Table['valuesOf'] =
      node.kind === 'seed' ? (column, run) => seedValues(configured, column, run) : undefined;
    return this.add({ ...where, id, materialized, valuesOf, columns: [...node.columns] }, build);
  }

  private addSource(source: Source, build: Build): void {
    const id = fold([source.source, source.name], build);
    const same = source.location.schema === undefined ? [] : this.lyingAt(source.location, build);
    const member =
      this.byId.get(keyOf(id)) ??
      same.find((other) => !this.isBuiltFrom(other, source)) ??
      this.add({ ...source.location, id, columns: [] }, build);
    for (const alias of [id, ...warehouseNames(source.location, build)]) addAlias(member, alias);
    for (const column of source.columns) member.columns.push(column);
    member.sources.push({ source, build });
    this.byDefinition.set(source, member);
  }

  private addManifestNodes(build: Build): void {
    const present = new Set(this.builds.flatMap(({ packages }) => [...packages.keys()].map(({ name }) => name)));
    for (const [uniqueId, node] of build.artifacts.nodes) {
      const [name, owner] = [textOf(node.name), textOf(node.package_name)];
      if (name === undefined || owner === undefined || present.has(owner) || uniqueId.startsWith('source.')) continue;
      const location = {
        database: textOf(node.database),
        schema: textOf(node.schema),
        identifier: textOf(node.alias) ?? name,
      };
      const manifest = { ...build.root.project, file: build.artifacts.manifestFile ?? '' };
      const columns = mappingsOf(Object.values(mappingOf(node.columns))).map((content) => ({ in: manifest, content }));
      const id = this.freeId([[name], [owner, name]], build);
      this.fromManifests.set(
        `${build.root.folder}\0${name}`,
        this.add({ ...location, id, columns, fromManifest: { build, uniqueId } }, build),
      );
    }
  }

  private add(table: Omit<Member, 'handle' | 'aliases' | 'views' | 'sources'>, build: Build): Member {
    const natural = fold([table.schema ?? UNKNOWN_SCHEMA, table.identifier], build);
    const handle = keyOf(natural) === keyOf(table.id) ? natural : this.freeId([natural], build);
    const member: Member = { ...table, handle, aliases: [], views: [], sources: [] };
    for (const alias of warehouseNames(table, build)) addAlias(member, alias);
    this.members.push(member);
    this.byId.set(keyOf(member.id), member);
    append(this.byIdentifier, table.identifier.toLowerCase(), member);
    return member;
  }

  /** The first of these names that is free, or else the last with a number on its qualifier. */
  private freeId(names: readonly TableName[], build: Build): TableName {
    const options = names.map((name) => fold(name, build));
    const [qualifier, ...rest] = options.at(-1) ?? [];
    let id = options.find((option) => !this.taken.has(keyOf(option)));
    for (let number = 2; !id || this.taken.has(keyOf(id)); number++) id = [`${qualifier}_${number}`, ...rest];
    this.taken.add(keyOf(id));
    return id;
  }

  private lyingAt({ database, schema = UNKNOWN_SCHEMA, identifier }: Location, build: Build): Member[] {
    const same = (a: string, b: string): boolean => keyOf(fold([a], build)) === keyOf(fold([b], build));
    return (this.byIdentifier.get(identifier.toLowerCase()) ?? []).filter(
      (member) =>
        same(member.schema ?? UNKNOWN_SCHEMA, schema) &&
        (!database || !member.database || same(member.database, database)) &&
        !member.views[0]?.transient,
    );
  }

  /** Then the two cannot be one table, whatever we made of their schemas. */
  private isBuiltFrom(member: Member, source: Source): boolean {
    const upstream = (definition: Configured | Source, build: Build): (Configured | Source)[] =>
      'node' in definition
        ? definition.references.flatMap((reference) => build.resolve(reference, definition.node.package) ?? [])
        : [];
    return member.views.some((view) =>
      reachable<Configured | Source>([view], (next) => upstream(next, view.build)).has(source),
    );
  }
}

function fold(name: TableName, { target }: Build): TableName {
  return name.map((part) => target.dialect.foldTable(part));
}

function warehouseNames({ database, schema, identifier }: Location, build: Build): TableName[] {
  if (schema === undefined) return [fold([identifier], build)];
  return [...(database === undefined ? [] : [[database, schema, identifier]]), [schema, identifier]].map((name) =>
    fold(name, build),
  );
}

function addAlias({ id, aliases }: Member, alias: TableName): void {
  if (![id, ...aliases].some((name) => keyOf(name) === keyOf(alias))) aliases.push(alias);
}
