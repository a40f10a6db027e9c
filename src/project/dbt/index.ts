import { ensure, reachable } from '../../graph/collections.js';
import type { Issue } from '../../graph/model.js';
import type { Unit } from '../../graph/unit.js';
import { folderOf, foldersAbove } from '../files/paths.js';
import type { Frontend, FrontendSettings, ProjectFiles } from '../frontend.js';
import { opaqueUnit } from '../unreadable.js';
import { readArtifacts } from './artifacts.js';
import { Build } from './build.js';
import { filesUnder, installFolders, projectFilesIn } from './layout.js';
import type { Node } from './model.js';
import { nodesOf } from './nodes.js';
import { readPackage, yamlFile } from './package.js';
import type { Package, YamlFile } from './package.js';
import { Registry } from './registry.js';
import { findTarget } from './target.js';
import { unitsOf } from './units.js';
import { Workspace } from './workspace.js';

export const dbtFrontend: Frontend = async (files, settings) => {
  const projects = [...(await files.read(projectFilesIn(files.paths)))].map(([file, text]) => yamlFile(file, text));
  const projectFolders = new Set(projects.map(({ file }) => folderOf(file)));
  const installs = new Set(projects.flatMap(({ file, content }) => installFolders(folderOf(file), content)));
  const isInstalled = (folder: string): boolean =>
    foldersAbove(folder).some((above) => installs.has(above) && !projectFolders.has(above));
  const packages = new Map<string, Package>();
  for (const project of projects) {
    const folder = folderOf(project.file);
    // The projects inside an installed package are its own tests.
    if (isInstalled(folder) && !installs.has(folderOf(folder))) continue;
    packages.set(folder, await readPackage(project, files, projectFolders));
  }

  const all = [...packages.values()];
  const isWanted = ({ project, sources }: Package): boolean =>
    files.selected(project.file) || sources.some(({ file }) => files.selected(file));
  const roots = all.filter((owner) => !isInstalled(owner.folder) && isWanted(owner));
  const builds = await buildsOf(roots, packages, files, await workspaceFor(all, settings));
  const units = unitsOf(new Registry(builds), builds, (file) => files.selected(file));
  const used = new Set(builds.flatMap((build) => [...build.packages.keys()]));
  const faulty = [...used].flatMap((owner) => owner.faulty).map((file) => faultUnit(file, settings));
  const installed = all
    .filter(({ folder }) => isInstalled(folder))
    .flatMap(({ folder }) => filesUnder(folder, files.paths));
  return {
    units: [...units, ...faulty, ...builds.map(adviceUnit)],
    claimed: new Set([...all.flatMap(({ claimed }) => claimed), ...installed]),
    dialect: builds[0]?.target.dialect,
    issues: builds.flatMap(({ artifacts }) => artifacts.issues),
  };
};

async function workspaceFor(packages: readonly Package[], settings: FrontendSettings): Promise<Workspace> {
  const hasPython = packages.some(({ sources }) => sources.some(({ file }) => /\.py$/i.test(file)));
  const regex = packages.some(({ usesRegex }) => usesRegex)
    ? (await import('../jinja/regex.js')).regexModule((await import('re2js')).RE2JS)
    : undefined;
  return new Workspace(settings, regex, hasPython ? (await import('../python/dbt-model.js')).readDbtModel : undefined);
}

/** A project that another takes as a package comes after it, and is built alone only if it has a profile to run with. */
async function buildsOf(
  roots: readonly Package[],
  packages: ReadonlyMap<string, Package>,
  files: ProjectFiles,
  workspace: Workspace,
): Promise<Build[]> {
  const nodes = new Map<Package, readonly Node[]>();
  const withPackages = roots.map((root) => {
    const local = [
      ...reachable([root], ({ localPackages }) => localPackages.flatMap((folder) => packages.get(folder) ?? [])),
    ];
    const installed = [...packages.values()].filter(
      ({ folder, name }) =>
        root.installFolders.includes(folderOf(folder)) && !local.some((other) => other.name === name),
    );
    return { root, members: [...local, ...installed] };
  });
  const borrowed = new Set(withPackages.flatMap(({ members }) => members.slice(1)));
  const builds: Build[] = [];
  const covered = new Set<Package>();
  for (const { root, members } of withPackages.toSorted(
    (a, b) => Number(borrowed.has(a.root)) - Number(borrowed.has(b.root)),
  )) {
    if (covered.has(root) && root.project.content.profile === undefined) continue;
    for (const member of members) covered.add(member);
    const artifacts = await readArtifacts(root, files);
    const target = await findTarget(root, artifacts.adapter, files, workspace.settings);
    const contents = new Map(members.map((owner) => [owner, ensure(nodes, owner, () => nodesOf(owner))]));
    builds.push(new Build(workspace, root, contents, target, artifacts));
  }
  return builds;
}

/** YAML that cannot be read may hold marks and hooks, so the gate fails closed on it. */
function faultUnit({ file, yaml }: YamlFile, { dialect }: FrontendSettings): Unit {
  const unit = opaqueUnit(file, `it is not valid YAML (${yaml.fault?.message})`, dialect);
  return {
    ...unit,
    produce(catalog) {
      const production = unit.produce(catalog);
      return { ...production, issues: production.issues?.map((issue) => ({ ...issue, line: yaml.fault?.line ?? 1 })) };
    },
  };
}

/** It is produced last, when it is known whether the guess mattered. */
function adviceUnit({ root, target, namespaces }: Build): Unit {
  const { file } = root.project;
  const message = `Nothing names the warehouse, so macros were dispatched for ${target.adapter}. Set dialect in lineage-guard.yml.`;
  const issue: Issue = { code: 'guessed-adapter', severity: 'info', message, file, line: 1, subject: root.name };
  return {
    file,
    dialect: target.dialect,
    deferred: { dependsOn: [], builds: [] },
    produce: () => ({ scripts: [], issues: target.guessed && namespaces.adapterSpecific.size > 0 ? [issue] : [] }),
  };
}
