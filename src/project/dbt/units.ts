import type { Issue } from '../../graph/model.js';
import type { CatalogSoFar, Production, TableDeclaration, Unit } from '../../graph/unit.js';
import type { TableName } from '../../sql/tree.js';
import type { Build } from './build.js';
import { compileHook, compileOwnHooks, compileQuery } from './compile.js';
import type { Compilation } from './compile.js';
import { hooksIn } from './config.js';
import { exposuresOf, nodeDeclaration, outerDeclarations } from './declarations.js';
import type { Code, Reference } from './model.js';
import type { Package } from './package.js';
import type { Member, Registry, View } from './registry.js';
import { seedColumns } from './seed.js';
import { refOf } from './settings.js';

const NOTHING: Production = { scripts: [] };

/** What describes a table comes apart from what builds it, so that marks count also where a model is not selected. */
export function unitsOf(registry: Registry, builds: readonly Build[], selected: (file: string) => boolean): Unit[] {
  const owners = new Map(
    builds.toReversed().flatMap((build) => [...build.packages.keys()].map((owner) => [owner, build] as const)),
  );
  const packages = [...owners].reverse();
  const runHooks = (key: string): Unit[] =>
    packages.flatMap(([owner, build]) =>
      hooksIn({ in: owner.project, content: owner.project.content }, [key]).map((code) =>
        hookUnit(code, key, build, [], { package: owner, tables: registry.tablesFor(build) }),
      ),
    );
  return [
    ...packages.map(([owner, build]) => exposureUnit(owner, build, registry)),
    ...runHooks('on-run-start'),
    ...registry.members.flatMap((member) => memberUnits(member, registry, selected)),
    ...runHooks('on-run-end'),
  ];
}

function exposureUnit(owner: Package, build: Build, registry: Registry): Unit {
  const exposures = exposuresOf(owner, build, registry.tablesFor(build));
  return { file: owner.project.file, dialect: build.target.dialect, exposures, produce: () => NOTHING };
}

function memberUnits(member: Member, registry: Registry, selected: (file: string) => boolean): Unit[] {
  const build = member.views[0]?.build ?? member.sources[0]?.build ?? member.fromManifest?.build;
  const described = [...new Map(member.views.toReversed().map((view) => [view.node, view])).values()];
  const declares = [...described.map((view) => nodeDeclaration(member, view)), ...outerDeclarations(member)];
  const [first] = declares;
  if (!build || !first) return [];
  const views = member.views.filter(({ node }) => selected(node.code.file));
  const seed = member.views.find(({ node }) => node.kind === 'seed');
  const header = seed && seedColumns(seed);
  const listing: TableDeclaration[] = header
    ? [{ ...first, mark: undefined, columns: header.columns, complete: true, defined: true }]
    : [];
  const description: Unit = {
    file: first.place.file,
    dialect: build.target.dialect,
    declares: [...declares, ...listing],
    produce: () => ({ scripts: [], issues: header?.issues }),
  };
  // Projects that build a model alike would otherwise give each statement twice.
  const seen = new Set<string>();
  const once = (unit: Unit, at: number): Unit => ({
    ...unit,
    produce(catalog) {
      const production = unit.produce(catalog);
      const scripts = production.scripts.filter(({ text }) => !seen.has(text) && seen.add(text));
      return {
        ...production,
        scripts: at === 0 ? scripts : scripts.map((script) => ({ ...script, alternative: true })),
      };
    },
  });
  return [description, ...views.flatMap((view, at) => viewUnits(member, view, registry).map((unit) => once(unit, at)))];
}

function viewUnits(member: Member, view: View, registry: Registry): Unit[] {
  const { node, build, settings } = view;
  const { code } = node;
  const { dialect } = build.target;
  const tables = registry.tablesFor(build);
  const idOf = (reference: Reference): TableName =>
    (tables.find(reference, node.package) ?? build.missingTable(reference)).id;
  const subject = { package: node.package, node, table: member, settings, tables };
  const name = member.id.join('.');
  const query = (catalog: CatalogSoFar): Production =>
    build.pythonModel(node)?.produce(catalog, {
      dialect,
      result: member.id,
      ref: (args, version) => idOf(refOf(args, version)),
      source: (source, table) => idOf({ kind: 'source', source, name: table }),
    }) ?? compileQuery(code, member.id, build, { ...subject, catalog });
  const own: Unit = {
    file: code.file,
    ...(node.kind === 'snapshot' && { id: `${code.file}:${name}` }),
    dialect,
    deferred: { dependsOn: view.references.map(idOf), builds: [member.id] },
    produce: (catalog) => inTable(query(catalog), name),
  };
  const ownHooks: Unit = {
    file: code.file,
    id: `${code.file}:${name}:hooks`,
    dialect,
    deferred: { dependsOn: [member.id], builds: [] },
    produce: (catalog) => compileOwnHooks(code, build, { ...subject, catalog }),
  };
  const units = node.kind === 'seed' ? [] : [own];
  // dbt runs no hooks for what it does not build.
  if (view.transient) return units;
  return [
    ...units,
    ...(view.hasOwnHooks ? [ownHooks] : []),
    ...view.hooks.map((hook) => hookUnit(hook, name, build, [member.id], subject)),
  ];
}

function hookUnit(
  code: Code,
  name: string,
  build: Build,
  dependsOn: TableName[],
  subject: Omit<Compilation, 'catalog'>,
): Unit {
  return {
    file: code.file,
    id: `${code.file}:${name}`,
    dialect: build.target.dialect,
    deferred: { dependsOn, builds: [] },
    produce: (catalog) => compileHook(code, build, { ...subject, catalog }),
  };
}

/** An issue that names its table is known again when the model's file moves. */
function inTable(production: Production, table: string): Production {
  const named = (issue: Issue): Issue => ({
    table,
    ...issue,
    subject: issue.subject === issue.file ? table : issue.subject,
  });
  return { ...production, issues: production.issues?.map(named) };
}
